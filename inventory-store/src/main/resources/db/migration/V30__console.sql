-- One-time sign-in links and the sessions that they become. Neither's secret is stored.
CREATE TABLE console_pass (
    secret_hash text COLLATE "C" PRIMARY KEY,
    kind        text NOT NULL CHECK (kind IN ('link', 'session')),
    holder      text NOT NULL,
    roles       text[] NOT NULL,
    -- The Muster token that it came from, and ends with. Null when another issuer vouched for the holder.
    token_hash  text,
    expires_at  timestamptz NOT NULL
);
CREATE INDEX console_pass_by_expiry ON console_pass (expires_at);
