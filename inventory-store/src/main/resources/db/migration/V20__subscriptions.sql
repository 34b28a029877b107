CREATE TABLE subscription (
    name          text COLLATE "C" PRIMARY KEY,
    id            text NOT NULL UNIQUE,
    revision      bigint NOT NULL,
    -- The Avro record Subscription, in the single-object encoding.
    definition    bytea NOT NULL,
    -- By partition, the first report and the first verdict that it hears of.
    reports_from  bigint[] NOT NULL,
    verdicts_from bigint[] NOT NULL,
    -- How far this revision has got towards the subscription service.
    phase         text NOT NULL CHECK (phase IN ('STORED', 'PUBLISHED', 'IN_FORCE')),
    created_at    timestamptz NOT NULL,
    created_by    text NOT NULL
);

-- Kafka takes "." and "_" in a topic's name for the same, and so may its file system take "a" and "A".
CREATE UNIQUE INDEX subscription_topic ON subscription (lower(replace(name, '.', '_')));
