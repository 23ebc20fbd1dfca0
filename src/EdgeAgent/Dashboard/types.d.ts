// What the dashboard uses of the API's answers. Http/openapi.json describes all of them.

export interface Antenna {
  antenna: number;
  inUse: boolean;
  connected?: boolean;
  powerDbm?: number;
  reads: number;
}

export interface Reader {
  name: string;
  state: "online" | "offline";
  lastError?: string;
  manufacturer?: string;
  model?: string;
  reads: number;
  undecodableReads: number;
  antennas: Antenna[];
}

export interface Status {
  agent: string;
  uptimeSeconds: number;
  working: boolean;
  ready: boolean;
  problems: string[];
  allowWrites: boolean;
  tracksPresence: boolean;
  presentTags: number;
  readers: Reader[];
  broker: { state: "online" | "offline"; address?: string; lastError?: string; refusedItems: number };
  outbox: { items: number; bytes: number; oldestAgeSeconds?: number; droppedItems: number; error?: string };
}

export interface Tag {
  hex: string;
  uri: string;
  gs1Key?: string;
  zone?: string;
  reader?: string;
  antenna?: number;
  rssi?: number;
}

export interface TagPage {
  total: number;
  matching: number;
  truncated?: boolean;
  offset: number;
  tags: Tag[];
}

export interface AgentEvent {
  time: string;
  type: string;
  uri?: string;
  zone?: string;
  from?: string;
  portal?: string;
  direction?: string;
  reader?: string;
  antenna?: number;
  connected?: boolean;
  port?: number;
  high?: boolean;
  reason?: string;
  count?: number;
  detail?: string;
}

export interface BitField {
  name: string;
  offset: number;
  bits: string;
  value: string;
}

export interface Translation {
  bitFields?: BitField[];
  [form: string]: unknown;
}

export interface WriteResult {
  outcome: string;
  uri?: string;
  note?: string;
}
