// What the API answers, as far as the console reads it. Only the type checker loads this file.

type Child = Node | string | number | null | undefined | false | Child[];
type Query = Record<string, string | number | boolean | null | undefined>;
type Result = 'compliant' | 'noncompliant' | 'unknown' | 'error';
type Counts = Record<Result, number>;
type Labels = Record<string, string>;

interface Page<T> {
  items: T[];
  next: string | null;
}

interface Session {
  name: string;
  operator: boolean;
  csrfToken: string;
}

interface Mistake {
  line: number;
  key: string | null;
  message: string;
}

interface Problem {
  detail?: string;
  field?: string;
  errors?: Mistake[];
}

interface Finding {
  rule: string;
  message: string;
  result: Result;
  enforced: boolean;
  remediation: string | null;
}

interface Verdict {
  validator: string;
  result: Result;
  policyVersion: number;
  time: string;
  rejudged: boolean;
  subject: string;
  facts: Record<string, string>;
  findings: Finding[];
}

interface Endpoint {
  id: string;
  result: Result;
  firstSeen: string;
  lastSeen: string;
  stale: boolean;
  cloned: boolean;
  connected: boolean;
  revoked: boolean;
  labels: Labels;
  os: { product: string | null; version: string | null } | null;
  kernel: string | null;
  restartNeeded: boolean | null;
  failedRules: string[];
  inventory: { records: number; reportedAt: string; historyFrom: string; inSync: boolean } | null;
  verdicts: Verdict[];
}

interface Software {
  softwareId: string;
  name: string | null;
  version: string | null;
  architecture: string | null;
  sourceName?: string | null;
}

interface Change extends Software {
  action: 'created' | 'deleted' | 'altered';
  previousVersion: string | null;
  time: string;
}

interface Product {
  name: string;
  versionCount: number;
  endpointCount: number;
}

interface Holding {
  name: string;
  version: string | null;
  endpointCount: number;
  endpoints: string[];
}

interface TrendPoint {
  time: string;
  results: Counts;
}

interface Overview {
  endpoints: number;
  stale: number;
  cloned: number;
  results: Counts;
  failedRules: { rule: string; endpoints: number }[];
  trend: TrendPoint[];
}

interface Rated {
  advisory: string;
  aliases: string[];
  summary: string;
  severity: string;
  score: number | null;
}

interface Exposure extends Rated {
  packages: string[];
  fixAvailable: boolean;
  subscription: string | null;
  endpoints: number;
}

interface Vulnerability extends Rated {
  package: string;
  installedVersion: string;
  comparison: string;
  fixedVersion: string | null;
  subscription: string | null;
}

interface UncheckedSoftware {
  softwareId: string | null;
  name: string | null;
  version: string | null;
  reason: string;
}

interface Exposed {
  endpoint: string;
  result: Result;
  vulnerabilities: Vulnerability[];
}

interface PolicyVersion {
  version: number;
  setBy: string | null;
  setAt: string | null;
  rules: number;
  restoredFrom: number | null;
  text: string;
}

interface ResultChange {
  endpoint: string;
  from: Result;
  to: Result;
  findings: Finding[];
}

interface Effect {
  endpoints: number;
  changed: number;
  blocked: number;
  admitted: number;
}

interface DryRun extends Page<ResultChange> {
  summary: Effect;
  warnings: string[];
}

interface Subscription {
  name: string;
  topic: string;
  format: string;
  state: string;
  filter: { types: string[] | null; endpoints: string[] | null; software: string[] | null };
  lag: number | null;
  webhook: {
    url: string;
    secret?: string;
    status: string;
    lastError: string | null;
    lastErrorAt: string | null;
    lastDeliveredAt: string | null;
  } | null;
}

interface Enrollment {
  endpoint: string;
  createdAt: string;
  createdBy: string;
  revokedAt: string | null;
  lastSeen: string | null;
  labels: Labels;
}

interface Login {
  warnings: string[];
  endpoint: string;
  password: string;
  server: string | null;
  ca: string | null;
}

interface JoinToken {
  name: string;
  token: string;
  endpoints: string;
  uses: number;
  maxUses: number | null;
  expiresAt: string;
}

interface CloudEvent {
  id: string;
  type: string;
  subject: string;
  time: string;
  data: Software & {
    transition: string | null;
    otherVersion: string | null;
    records: number;
    result: Result;
    previousResult: Result | null;
    failedRules: string[];
  };
}
