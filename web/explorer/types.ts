// The parts of the GraphQL schema that the pages select.

export type TrustStatus = 'TRUSTED' | 'PARTIAL' | 'UNTRUSTED';

export interface Connection<Node> {
  totalCount: number;
  edges: { node: Node }[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const PAGE_INFO = 'totalCount pageInfo { hasNextPage endCursor }';

export interface Place {
  country: string | null;
  city: string | null;
}

export interface Service {
  did: string;
  name: string | null;
  description: string | null;
  serviceType: string | null;
  logoUrl: string | null;
  location: Place | null;
  operator: { did: string; kind: string; name: string | null; location: Place | null } | null;
  trust: { trustStatus: TrustStatus; production: boolean };
}

export const SERVICE_FIELDS = `did name description serviceType logoUrl location { country city }
  operator { did kind name location { country city } } trust { trustStatus production }`;

export interface EcosystemName {
  trustRegistryId: string;
  did: string;
  name: string | null;
}

export interface Participant {
  permissionId: string;
  validatorId: string | null;
  did: string | null;
  role: string;
  state: string;
  deposit: string;
  service: { name: string | null } | null;
}

export const PARTICIPANT_FIELDS = 'permissionId validatorId did role state deposit service { name }';

export interface Credential {
  subjectDid: string;
  issuerDid: string;
  ecsType: string | null;
  claims: unknown;
  unsignedClaims: string[];
  issuedAt: string | null;
  validUntil: string | null;
  schema: { id: string; title: string | null; ecosystem: EcosystemName };
  permissionChain: Participant[];
}

export interface Check {
  id: number;
  parentId: number | null;
  rule: string;
  reference: string;
  title: string;
  status: 'VALID' | 'INVALID' | 'INDETERMINATE';
  required: boolean;
  rootCause: boolean;
  code: string | null;
  detail: string | null;
  cure: string | null;
  evidence: {
    did: string | null;
    url: string | null;
    digestSri: string | null;
    permissionId: string | null;
    block: number | null;
  };
}

export interface Change {
  cursor: string;
  did: string;
  previousTrustStatus: TrustStatus | null;
  trustStatus: TrustStatus | null;
  reason: string | null;
  blockHeight: number;
  changedAt: string;
}

export const CHANGE_FIELDS = 'cursor did previousTrustStatus trustStatus reason blockHeight changedAt';

export interface Trust {
  trustStatus: TrustStatus;
  production: boolean;
  stale: boolean;
  evaluatedAt: string;
  evaluatedAtBlock: number;
  warnings: string[];
  validCredentials: Credential[];
  explanation: Check[];
  history: Change[];
}
