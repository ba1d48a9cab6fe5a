-- The employee directory: its search indexes, and what ends its tokens however a row is written.

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA auth;

-- The extension may have been installed before, in any schema.
DO $$ BEGIN
  EXECUTE format(
    'CREATE INDEX employees_search ON auth.employees USING gin (search_text %s.gin_trgm_ops)
     WITH (gin_pending_list_limit = 256)',
    (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pg_trgm'));
END $$;

CREATE INDEX employees_in_order ON auth.employees (sort_key COLLATE "C", id) INCLUDE (is_active);

ALTER TABLE auth.directory_tokens ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;

CREATE FUNCTION auth.end_employee_tokens() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM auth.directory_tokens WHERE employee_id = NEW.id;
  RETURN NULL;
END $$;

CREATE TRIGGER end_directory_tokens AFTER UPDATE OF is_active, company_email ON auth.employees FOR EACH ROW
WHEN (OLD.is_active AND (NOT NEW.is_active OR NEW.company_email <> OLD.company_email))
EXECUTE FUNCTION auth.end_employee_tokens();

CREATE FUNCTION auth.end_directory_tokens() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM auth.directory_tokens WHERE user_id = to_jsonb(NEW) ->> TG_ARGV[0];
  RETURN NULL;
END $$;

CREATE TRIGGER end_directory_tokens AFTER UPDATE OF suspended_at, email, email_verified ON auth.users FOR EACH ROW
WHEN (NEW.suspended_at IS NOT NULL OR NEW.email <> OLD.email OR NOT NEW.email_verified)
EXECUTE FUNCTION auth.end_directory_tokens('id');

-- Whoever knew the old password may have signed in to an app with it.
CREATE TRIGGER end_directory_tokens AFTER INSERT ON auth.security_events FOR EACH ROW
WHEN (NEW.event_type IN ('PASSWORD_RESET_COMPLETED', 'PASSWORD_CHANGED'))
EXECUTE FUNCTION auth.end_directory_tokens('user_id');

-- A suspension that someone lifts or repeats is no longer the directory's to lift.
CREATE FUNCTION auth.forget_employee_suspension() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM auth.employee_suspensions WHERE user_id = NEW.id;
  RETURN NULL;
END $$;

CREATE TRIGGER forget_employee_suspension AFTER UPDATE OF suspended_at ON auth.users FOR EACH ROW
EXECUTE FUNCTION auth.forget_employee_suspension();

-- Personal spaces as 0001_rules.sql makes them, but for all users of a statement at once, which imports need.
DROP TRIGGER create_personal_space ON auth.users;

CREATE FUNCTION auth.slug_counter_key(base text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN left(encode(sha256(base::bytea), 'hex'), 32);

-- The ids of one statement share their start, so that its rows land on few index pages.
CREATE FUNCTION auth.id_near(other uuid) RETURNS text LANGUAGE sql VOLATILE
RETURN left(other::text, 8) || encode(substring(uuid_send(gen_random_uuid()) FROM 5), 'hex');

CREATE TYPE auth.wanted_space AS (
  id text, name text, base text, tier text, user_id text, created_at timestamptz, place bigint);

CREATE OR REPLACE FUNCTION auth.create_personal_space() RETURNS trigger LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  batch uuid := gen_random_uuid();
  spaces auth.wanted_space[];
  waiting auth.wanted_space[];
  -- The last suffix taken for each base in this round. In the first round there is none.
  suffixes jsonb;
BEGIN
  spaces := ARRAY(
    SELECT (auth.id_near(batch), name, coalesce(auth.slug_for(email), 'user-' || right(auth.id_near(batch), 12)),
            access_tier, id, created_at, row_number() OVER ())::auth.wanted_space
    FROM new_users);
  waiting := spaces;
  LOOP
    WITH made AS (
      INSERT INTO auth.organizations (id, name, slug, metadata, personal_user_id, created_at)
      SELECT id, name, slug, json_build_object('type', 'personal', 'tier', tier), user_id, created_at
      FROM (
        SELECT *, base || coalesce('-' || (
          (suffixes -> auth.slug_counter_key(base))::integer + 1
          - row_number() OVER (PARTITION BY base COLLATE "C" ORDER BY place DESC)), '') AS slug
        FROM unnest(waiting)) wanted
      WHERE NOT auth.slug_is_reserved(slug) ORDER BY slug COLLATE "C", place
      ON CONFLICT (slug) DO NOTHING RETURNING id)
    SELECT array_agg(space) INTO waiting FROM unnest(waiting) space WHERE space.id NOT IN (SELECT id FROM made);
    EXIT WHEN waiting IS NULL;

    WITH counted AS (
      INSERT INTO auth.slug_counters AS c (hash, last)
      SELECT auth.slug_counter_key(base), 1 + count(*) FROM unnest(waiting) GROUP BY 1 ORDER BY 1
      ON CONFLICT (hash) DO UPDATE SET last = c.last + excluded.last - 1 RETURNING hash, last)
    SELECT jsonb_object_agg(hash, last) INTO suffixes FROM counted;
  END LOOP;
  INSERT INTO auth.members (id, organization_id, user_id, role, created_at)
  SELECT auth.id_near(batch), id, user_id, 'owner', created_at FROM unnest(spaces);
  RETURN NULL;
END $$;

CREATE TRIGGER create_personal_space AFTER INSERT ON auth.users REFERENCING NEW TABLE AS new_users
FOR EACH STATEMENT EXECUTE FUNCTION auth.create_personal_space();
