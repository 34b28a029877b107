-- API tokens, and with the role 'join', join tokens. Only the latter use the last four columns.
CREATE TABLE token (
    name       text COLLATE "C" PRIMARY KEY,
    hash       text NOT NULL UNIQUE,
    role       text NOT NULL,
    created_at timestamptz NOT NULL,
    created_by text NOT NULL,
    expires_at timestamptz,
    revoked_at timestamptz,
    endpoints  text,
    labels     jsonb,
    max_uses   integer,
    uses       integer NOT NULL DEFAULT 0
);

CREATE TABLE audit (
    seq     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time    timestamptz NOT NULL,
    actor   text NOT NULL,
    method  text NOT NULL,
    path    text NOT NULL,
    address text,
    -- Null until the request has been answered.
    status  integer,
    detail  text
);
CREATE INDEX audit_by_time ON audit (time);
