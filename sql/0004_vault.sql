-- Row-level security. `Database.asUser` and `Database.acrossUsers` make the settings read here.

-- The user that the transaction acts for, or null.
CREATE FUNCTION auth.current_user_id() RETURNS text LANGUAGE sql STABLE
RETURN nullif(current_setting('app.current_user_id', true), '');

-- Whether the transaction asked for every row of a table, named as `auth.example`. Backups ask for `*`.
CREATE FUNCTION auth.sees_all(table_name text) RETURNS boolean LANGUAGE sql STABLE
RETURN coalesce(string_to_array(current_setting('app.all_rows_of', true), ',') && ARRAY[table_name, '*'], false);

-- Whether that user is in a space and, if roles are given, has one of them.
CREATE FUNCTION auth.is_member_of(space_id text, roles text[] DEFAULT NULL) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (
  SELECT FROM auth.members m
  WHERE m.organization_id = is_member_of.space_id AND m.user_id = auth.current_user_id()
    AND (roles IS NULL OR string_to_array(m.role, ',') && roles));

-- Enables and forces row-level security on a table, and lets `acrossUsers` in. Add the users' policy after it:
--   CALL auth.protect('auth.example');
--   CREATE POLICY own_rows ON auth.example USING (user_id = auth.current_user_id());
CREATE PROCEDURE auth.protect(table_name text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', table_name::regclass);
  EXECUTE format('CREATE POLICY across_users ON %s USING ((SELECT auth.sees_all(%L)))', table_name::regclass, table_name);
END $$;
