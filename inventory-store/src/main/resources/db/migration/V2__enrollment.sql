CREATE TABLE enrollment (
    id            text COLLATE "C" PRIMARY KEY,
    password_hash text NOT NULL,
    created_at    timestamptz NOT NULL,
    created_by    text,
    revoked_at    timestamptz
);

-- By name, since an endpoint may be labelled when it is enrolled, before it has ever been seen.
CREATE TABLE profile (
    id     text COLLATE "C" PRIMARY KEY,
    labels jsonb NOT NULL
);

-- Records that are committed here and not yet acknowledged by the broker.
CREATE TABLE outbox (
    seq   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    topic text NOT NULL,
    key   text NOT NULL,
    value bytea
);
