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
