// The package's own declarations lack valueOf.
declare const tds: { valueOf(hex: string): { toIdURI(): string; getGtin(): string } };
export default tds;
