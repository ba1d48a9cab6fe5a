-- A user with a second factor gets a session only in a transaction that has checked it.
-- The name sorts after admit_session, which has locked the user by then.
CREATE FUNCTION auth.require_second_factor() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF current_setting('app.second_factor_of', true) IS DISTINCT FROM NEW.user_id
     AND (SELECT two_factor_enabled FROM auth.users WHERE id = NEW.user_id) THEN
    RAISE EXCEPTION 'This account needs its second factor.' USING ERRCODE = 'MA403', HINT = 'TWO_FACTOR_REQUIRED';
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER require_second_factor BEFORE INSERT ON auth.sessions FOR EACH ROW
EXECUTE FUNCTION auth.require_second_factor();

-- A challenge stands for a first factor that was shown, and goes when one is replaced or removed.
-- A new password also ends the trust in devices, since it may be the answer to a theft.
CREATE FUNCTION auth.on_credential_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  owner_id text := coalesce(NEW.user_id, OLD.user_id);
BEGIN
  DELETE FROM auth.two_factor_challenges WHERE user_id = owner_id;
  IF TG_OP <> 'DELETE' THEN
    DELETE FROM auth.trusted_devices WHERE user_id = owner_id;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER end_challenges AFTER DELETE ON auth.accounts FOR EACH ROW
EXECUTE FUNCTION auth.on_credential_changed();

CREATE TRIGGER end_trust AFTER INSERT OR UPDATE OF password ON auth.accounts FOR EACH ROW
WHEN (NEW.password IS NOT NULL) EXECUTE FUNCTION auth.on_credential_changed();

CREATE TRIGGER end_challenges AFTER DELETE ON auth.passkeys FOR EACH ROW
EXECUTE FUNCTION auth.on_credential_changed();
