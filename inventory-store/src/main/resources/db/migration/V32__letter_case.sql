-- Each enrollment looks for names and labels that differ from its own only by letter case.

-- Equal for names that differ only by case. Which letters beyond ASCII lower() knows depends on the server's locale, so
-- each of those stands as a question mark, and the store compares the names that share a key.
CREATE FUNCTION case_key(name text) RETURNS text LANGUAGE sql IMMUTABLE
    RETURN regexp_replace(lower(name COLLATE "C"), '[^ -~]', '?', 'g');

CREATE INDEX endpoint_by_case_key ON endpoint (case_key(id));
CREATE INDEX enrollment_by_case_key ON enrollment (case_key(id));
CREATE INDEX profile_by_case_key ON profile USING gin ((case_key(labels::text)::jsonb) jsonb_path_ops);
