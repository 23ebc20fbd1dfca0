namespace Euring.Tests;

public class OutputFileTests : EuringProgram
{
    [Fact]
    public void Convert_OntoItsInput_ReplacesItWithNoFinalLineEnd()
    {
        var file = FileOf(Sample.Short, Sample.Short, "");

        Assert.Equal(new(0, "", ""), Run("convert", "-f", file, "-o", file, "--to", "euring2000"));
        Assert.Equal($"{Sample.Fixed}\n{Sample.Fixed}", File.ReadAllText(file));
        Assert.Single(Directory.GetFiles(Folder.Path));
    }

    [Theory]
    [InlineData(Sample.Short + "\nbroken", "convert")]
    [InlineData("broken", "convert", "--skip-invalid")]
    [InlineData(Sample.Short, "validate")]
    [InlineData(Sample.Short, "decode", "--json")]
    [InlineData("broken", "validate")]
    [InlineData("broken", "decode", "--csv")]
    [InlineData("PK\x03\x04", "decode", "--json")]
    public void Run_FailsOnItsOwnOutput_LeavesTheFileAsItWas(string content, params string[] arguments)
    {
        var file = FileOf(content);

        Assert.Equal(1, Run([.. arguments, "-f", file, "-o", file]).ExitCode);
        Assert.Equal(content, File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Path))));
    }

    [Fact]
    public void Convert_Fails_CreatesNoFile()
    {
        Assert.Equal(1, Run("convert", "broken", "-o", Folder.PathOf("out")).ExitCode);
        Assert.Empty(Directory.GetFiles(Folder.Path));
    }

    [Theory]
    [InlineData("")]
    [InlineData("older")]
    public void Convert_OntoALinkToAPrivateFile_KeepsTheLinkAndTheMode(string content)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs Unix file modes.");
            return;
        }

        var (target, mode) = (Folder.Write("target", content), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.SetUnixFileMode(target, mode);
        File.CreateSymbolicLink(Folder.PathOf("link"), "target");

        Run("convert", Sample.Short, "--to", "euring2000", "-o", Folder.PathOf("link"));

        Assert.Equal((Sample.Fixed, mode), (File.ReadAllText(target), File.GetUnixFileMode(target)));
        Assert.Equal("target", new FileInfo(Folder.PathOf("link")).LinkTarget);
    }
}
