-- Spaces: rules that hold whoever writes the rows.

ALTER TABLE auth.members ADD CONSTRAINT members_one_role CHECK (role NOT LIKE '%,%');
CREATE INDEX members_owners ON auth.members (organization_id) WHERE role = 'owner';

-- An update replaces the metadata, so a type or tier that it leaves out is carried over.
CREATE FUNCTION auth.check_space_metadata() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  earlier jsonb := coalesce(OLD.metadata::jsonb, '{}');
  wanted jsonb := jsonb_strip_nulls(jsonb_build_object('type', earlier -> 'type', 'tier', earlier -> 'tier'))
                  || coalesce(NEW.metadata::jsonb, '{}');
  tier jsonb := coalesce((SELECT to_jsonb(access_tier) FROM auth.users WHERE id = NEW.personal_user_id),
                         earlier -> 'tier');
BEGIN
  IF NEW.personal_user_id IS NOT NULL AND wanted -> 'type' IS DISTINCT FROM '"personal"' THEN
    RAISE EXCEPTION 'A personal space cannot change its type.' USING ERRCODE = 'MA403', HINT = 'SPACE_PERSONAL_LOCKED';
  ELSIF NEW.personal_user_id IS NULL
    AND NOT coalesce(wanted ->> 'type' IN ('brand', 'club', 'family', 'team', 'practice'), false) THEN
    RAISE EXCEPTION 'metadata.type: must be brand, club, family, team or practice'
    USING ERRCODE = 'MA400', HINT = 'SPACE_METADATA_INVALID';
  ELSIF wanted -> 'tier' IS DISTINCT FROM tier THEN
    RAISE EXCEPTION 'metadata.tier: cannot be set' USING ERRCODE = 'MA400', HINT = 'SPACE_METADATA_INVALID';
  END IF;
  NEW.metadata := wanted;
  RETURN NEW;
END $$;

CREATE TRIGGER check_new_space BEFORE INSERT ON auth.organizations FOR EACH ROW
WHEN (NEW.personal_user_id IS NULL) EXECUTE FUNCTION auth.check_space_metadata();

CREATE TRIGGER check_space_metadata BEFORE UPDATE OF metadata ON auth.organizations FOR EACH ROW
EXECUTE FUNCTION auth.check_space_metadata();

-- A cascade from the user gets through, since the user is gone by then.
CREATE FUNCTION auth.keep_personal_space() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM auth.users WHERE id = OLD.personal_user_id) THEN
    RAISE EXCEPTION 'A personal space cannot be deleted.' USING ERRCODE = 'MA403', HINT = 'SPACE_PERSONAL_UNDELETABLE';
  END IF;
  RETURN OLD;
END $$;

CREATE TRIGGER keep_personal_space BEFORE DELETE ON auth.organizations FOR EACH ROW
WHEN (OLD.personal_user_id IS NOT NULL) EXECUTE FUNCTION auth.keep_personal_space();

-- For members and invitations. An invitation has no user_id, and so never names the space's own user.
CREATE FUNCTION auth.keep_personal_space_private() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM auth.organizations WHERE id = NEW.organization_id
             AND personal_user_id <> coalesce(to_jsonb(NEW) ->> 'user_id', '')) THEN
    RAISE EXCEPTION 'A personal space cannot be shared.' USING ERRCODE = 'MA403', HINT = 'SPACE_PERSONAL_LOCKED';
  END IF;
  RETURN NEW;
END $$;

-- The one trigger that adds members adds a personal space's own user.
CREATE TRIGGER keep_personal_space_private BEFORE INSERT OR UPDATE OF organization_id, user_id ON auth.members
FOR EACH ROW WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION auth.keep_personal_space_private();

CREATE TRIGGER keep_personal_space_private BEFORE INSERT ON auth.invitations
FOR EACH ROW EXECUTE FUNCTION auth.keep_personal_space_private();

-- Runs at the commit, because deleting a space removes its members first. The lock makes racing
-- transactions take turns, so that the later one sees what the earlier one did.
CREATE FUNCTION auth.keep_an_owner() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  personal boolean;
BEGIN
  SELECT personal_user_id IS NOT NULL INTO personal FROM auth.organizations
  WHERE id = OLD.organization_id FOR NO KEY UPDATE;
  IF NOT FOUND OR EXISTS (SELECT FROM auth.members WHERE organization_id = OLD.organization_id AND role = 'owner') THEN
    RETURN NULL;
  ELSIF personal THEN
    RAISE EXCEPTION 'A personal space cannot be left.' USING ERRCODE = 'MA403', HINT = 'SPACE_PERSONAL_LOCKED';
  ELSIF EXISTS (SELECT FROM auth.users WHERE id = OLD.user_id) THEN
    RAISE EXCEPTION 'A space needs an owner. Make another member an owner first, or delete the space.'
    USING ERRCODE = 'MA409', HINT = 'SPACE_LAST_OWNER';
  ELSIF EXISTS (SELECT FROM auth.members WHERE organization_id = OLD.organization_id) THEN
    RAISE EXCEPTION 'This user is the only owner of a space with other members.'
    USING ERRCODE = 'MA409', HINT = 'OWNERSHIP_TRANSFER_REQUIRED';
  END IF;
  DELETE FROM auth.organizations WHERE id = OLD.organization_id;
  RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER keep_an_owner AFTER DELETE OR UPDATE ON auth.members
DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.role = 'owner') EXECUTE FUNCTION auth.keep_an_owner();

-- An invitation lends its sender's rights, so it ends with them. NEW is null for a removal.
CREATE FUNCTION auth.follow_membership() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE auth.invitations SET status = 'canceled'
  WHERE organization_id = OLD.organization_id AND inviter_id = OLD.user_id AND status = 'pending'
    AND NOT coalesce(NEW.role = 'owner' OR (NEW.role = 'admin' AND role <> 'owner') OR NEW.role = OLD.role, false)
    AND EXISTS (SELECT FROM auth.organizations WHERE id = OLD.organization_id)
    AND EXISTS (SELECT FROM auth.users WHERE id = OLD.user_id);
  IF TG_OP = 'DELETE' THEN
    UPDATE auth.sessions SET active_organization_id = NULL, updated_at = updated_at + interval '1 millisecond'
    WHERE user_id = OLD.user_id AND active_organization_id = OLD.organization_id
      AND EXISTS (SELECT FROM auth.users WHERE id = OLD.user_id);
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER follow_membership AFTER DELETE OR UPDATE OF role ON auth.members FOR EACH ROW
EXECUTE FUNCTION auth.follow_membership();

-- Or a suspended owner could come back in through an invitation to another address of theirs.
CREATE FUNCTION auth.withdraw_invitations() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE auth.invitations SET status = 'canceled' WHERE inviter_id = NEW.id AND status = 'pending';
  RETURN NULL;
END $$;

CREATE TRIGGER withdraw_invitations AFTER UPDATE OF suspended_at ON auth.users FOR EACH ROW
WHEN (NEW.suspended_at IS NOT NULL) EXECUTE FUNCTION auth.withdraw_invitations();

-- Row-level security.

CALL auth.protect('auth.user_settings');
CREATE POLICY own_rows ON auth.user_settings USING (user_id = auth.current_user_id());

CALL auth.protect('auth.space_credentials');
CREATE POLICY managers ON auth.space_credentials USING (auth.is_member_of(organization_id, '{owner,admin}'));

CALL auth.protect('auth.space_module_permissions');
CREATE POLICY members_read ON auth.space_module_permissions FOR SELECT USING (auth.is_member_of(organization_id));
CREATE POLICY managers ON auth.space_module_permissions USING (auth.is_member_of(organization_id, '{owner,admin}'));

-- Administration.

CREATE FUNCTION auth.keep_an_admin() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(hashtextextended('last-admin', 0));
  IF NOT EXISTS (SELECT FROM auth.users WHERE role = 'admin' AND suspended_at IS NULL) THEN
    RAISE EXCEPTION 'This is the last admin. Make another user an admin first.'
    USING ERRCODE = 'MA409', HINT = 'LAST_ADMIN';
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER keep_an_admin AFTER DELETE OR UPDATE OF role, suspended_at ON auth.users FOR EACH ROW
WHEN (OLD.role = 'admin' AND OLD.suspended_at IS NULL) EXECUTE FUNCTION auth.keep_an_admin();

-- Events outlive their user. Without one, a persona's sign-ins would count as people's.
CREATE FUNCTION auth.set_persona_sign_ins_apart() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE auth.security_events SET event_type = 'PERSONA_' || event_type
  WHERE user_id = OLD.id AND event_type IN ('LOGIN_SUCCESS', 'LOGIN_FAILURE');
  RETURN OLD;
END $$;

CREATE TRIGGER set_persona_sign_ins_apart BEFORE DELETE ON auth.users FOR EACH ROW
WHEN (OLD.kind = 'persona') EXECUTE FUNCTION auth.set_persona_sign_ins_apart();

CREATE FUNCTION auth.utc_day(instant timestamptz) RETURNS date LANGUAGE sql IMMUTABLE
RETURN (instant AT TIME ZONE 'UTC')::date;

CREATE FUNCTION auth.count_users() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'UPDATE' THEN
    INSERT INTO auth.users_by_day (day, kind, tier, count)
    VALUES (auth.utc_day(OLD.created_at), OLD.kind, OLD.access_tier, -1),
           (auth.utc_day(NEW.created_at), NEW.kind, NEW.access_tier, 1);
  ELSE
    INSERT INTO auth.users_by_day (day, kind, tier, count)
    SELECT auth.utc_day(created_at), kind, access_tier, CASE TG_OP WHEN 'INSERT' THEN count(*) ELSE -count(*) END
    FROM changed GROUP BY 1, 2, 3;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER count_new_users AFTER INSERT ON auth.users REFERENCING NEW TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION auth.count_users();

CREATE TRIGGER count_deleted_users AFTER DELETE ON auth.users REFERENCING OLD TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION auth.count_users();

CREATE TRIGGER count_changed_user AFTER UPDATE OF kind, access_tier, created_at ON auth.users FOR EACH ROW
WHEN ((OLD.kind, OLD.access_tier, OLD.created_at) <> (NEW.kind, NEW.access_tier, NEW.created_at))
EXECUTE FUNCTION auth.count_users();

-- A bulk load that turns triggers off with session_replication_role is still counted.
ALTER TABLE auth.users ENABLE ALWAYS TRIGGER count_new_users, ENABLE ALWAYS TRIGGER count_deleted_users;

INSERT INTO auth.users_by_day (day, kind, tier, count)
SELECT auth.utc_day(created_at), kind, access_tier, count(*) FROM auth.users GROUP BY 1, 2, 3;

CREATE INDEX users_by_age ON auth.users (kind, created_at, id);
CREATE INDEX users_by_tier ON auth.users (access_tier, kind, created_at, id);
CREATE INDEX security_events_by_type ON auth.security_events (event_type, created_at) INCLUDE (user_id);

-- The extension may be there already, in any schema. Every search reads the pending list, so it is kept short.
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA auth;
DO $$
BEGIN
  EXECUTE format(
    'CREATE INDEX users_search ON auth.users USING gin (email %1$s.gin_trgm_ops, name %1$s.gin_trgm_ops)
     WITH (gin_pending_list_limit = 256)',
    (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pg_trgm'));
END $$;
