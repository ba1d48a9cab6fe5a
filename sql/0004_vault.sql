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

CALL auth.protect('auth.encryption_vaults');
CREATE POLICY own_vault ON auth.encryption_vaults USING (user_id = auth.current_user_id());

-- A user's transaction can add to its trail, but can neither change nor delete it.
CALL auth.protect('auth.encryption_vault_audit');
CREATE POLICY read_own ON auth.encryption_vault_audit FOR SELECT USING (user_id = auth.current_user_id());
CREATE POLICY add_own ON auth.encryption_vault_audit FOR INSERT WITH CHECK (user_id = auth.current_user_id());

CREATE FUNCTION auth.anonymise_vault_audit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.ip_address := NULL;
  NEW.user_agent := NULL;
  NEW.mission_id := NULL;
  RETURN NEW;
END $$;

-- Deleting a user sets user_id to null.
CREATE TRIGGER anonymise BEFORE UPDATE OF user_id ON auth.encryption_vault_audit FOR EACH ROW
WHEN (NEW.user_id IS NULL) EXECUTE FUNCTION auth.anonymise_vault_audit();
