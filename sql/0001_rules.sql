-- Rules that hold however a row is written: by a route, a plugin, a cascade or by hand.

-- Puts an id on the revocation feed. The notice tells the writing replica before the commit;
-- the notification tells all others after it.
CREATE FUNCTION auth.revoke(revoked_kind text, revoked_id text, covers_until timestamptz) RETURNS void
LANGUAGE plpgsql SET client_min_messages = notice AS $$
BEGIN
  INSERT INTO auth.revocations AS r (id, kind, expires_at) VALUES (revoked_id, revoked_kind, covers_until)
  ON CONFLICT (id) DO UPDATE SET xid = excluded.xid, expires_at = greatest(r.expires_at, excluded.expires_at);
  PERFORM pg_notify('mana_revocations', '');
  RAISE NOTICE 'revoked' USING ERRCODE = 'MA000', DETAIL = revoked_id;
END $$;

-- The 15 minutes of an access token, and one more for clocks that differ.
CREATE FUNCTION auth.access_token_span() RETURNS interval
LANGUAGE sql IMMUTABLE RETURN interval '16 minutes';

CREATE FUNCTION auth.on_session_deleted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.revoke('session', OLD.id, clock_timestamp() + auth.access_token_span());
  RETURN NULL;
END $$;

-- A session that expired long ago has no token left to revoke.
CREATE TRIGGER revoke_session AFTER DELETE ON auth.sessions FOR EACH ROW
WHEN (OLD.expires_at > now() - auth.access_token_span()) EXECUTE FUNCTION auth.on_session_deleted();

-- Locks the user, so that a sign-in and a suspension cannot pass each other.
CREATE FUNCTION auth.on_session_created() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  suspended boolean;
BEGIN
  UPDATE auth.users SET last_login_at = NEW.created_at WHERE id = NEW.user_id
  RETURNING suspended_at IS NOT NULL INTO suspended;
  IF suspended THEN
    RAISE EXCEPTION 'This account is suspended.' USING ERRCODE = 'MA403', HINT = 'ACCOUNT_SUSPENDED';
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER admit_session BEFORE INSERT ON auth.sessions FOR EACH ROW
EXECUTE FUNCTION auth.on_session_created();

CREATE FUNCTION auth.on_user_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- The cookie cache is trusted only while its copy of updated_at is the latest.
  NEW.updated_at := greatest(NEW.updated_at, OLD.updated_at + interval '1 millisecond');
  IF (NEW.role, NEW.access_tier) <> (OLD.role, OLD.access_tier) THEN
    PERFORM auth.revoke('token', OLD.claims_id, clock_timestamp() + auth.access_token_span());
    NEW.claims_id := replace(gen_random_uuid()::text, '-', '');
  END IF;
  IF NEW.suspended_at IS NOT NULL THEN
    DELETE FROM auth.sessions WHERE user_id = NEW.id;
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER follow_user_change
BEFORE UPDATE OF email, name, image, email_verified, role, access_tier, kind, locale, suspended_at ON auth.users
FOR EACH ROW EXECUTE FUNCTION auth.on_user_changed();

-- The slug that an address asks for, or null where nothing is left of it.
CREATE FUNCTION auth.slug_for(email text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN nullif(rtrim(left(ltrim(
  regexp_replace(lower(split_part(email, '@', 1)) COLLATE "C", '[^a-z0-9]+', '-', 'g'), '-'), 30), '-'), '');

CREATE FUNCTION auth.slug_is_reserved(slug text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN slug = ANY ('{about,account,admin,api,app,apps,assets,auth,billing,docs,help,login,logout,mana,me,new,
  oauth,register,root,settings,setup,signup,spaces,static,support,system,www}'::text[]);

CREATE FUNCTION auth.create_personal_space() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  space_id text := replace(gen_random_uuid()::text, '-', '');
  base text := coalesce(auth.slug_for(NEW.email), 'user-' || right(space_id, 12));
  wanted text := base;
BEGIN
  LOOP
    IF NOT auth.slug_is_reserved(wanted) THEN
      INSERT INTO auth.organizations (id, name, slug, metadata, personal_user_id, created_at)
      VALUES (space_id, NEW.name, wanted, json_build_object('type', 'personal', 'tier', NEW.access_tier),
              NEW.id, NEW.created_at)
      ON CONFLICT (slug) DO NOTHING;
      EXIT WHEN FOUND;
    END IF;
    INSERT INTO auth.slug_counters AS c (hash, last) VALUES (left(encode(sha256(base::bytea), 'hex'), 32), 2)
    ON CONFLICT (hash) DO UPDATE SET last = c.last + 1 RETURNING base || '-' || last INTO wanted;
  END LOOP;
  INSERT INTO auth.members (id, organization_id, user_id, role, created_at)
  VALUES (replace(gen_random_uuid()::text, '-', ''), space_id, NEW.id, 'owner', NEW.created_at);
  RETURN NULL;
END $$;

CREATE TRIGGER create_personal_space AFTER INSERT ON auth.users FOR EACH ROW
EXECUTE FUNCTION auth.create_personal_space();

CREATE FUNCTION auth.follow_tier() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE auth.organizations SET metadata = metadata::jsonb || jsonb_build_object('tier', NEW.access_tier)
  WHERE personal_user_id = NEW.id;
  RETURN NULL;
END $$;

CREATE TRIGGER follow_tier AFTER UPDATE OF access_tier ON auth.users FOR EACH ROW
WHEN (NEW.access_tier <> OLD.access_tier) EXECUTE FUNCTION auth.follow_tier();
