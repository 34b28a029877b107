-- Which replica runs each fleet-wide job. Another may take a lease once it has expired by this database's clock.
CREATE TABLE lease (
    name       text COLLATE "C" PRIMARY KEY,
    holder     text NOT NULL,
    expires_at timestamptz NOT NULL
) WITH (fillfactor = 50);
