-- What apps must learn, however the row behind it is written.

ALTER TABLE auth.webhook_deliveries ADD FOREIGN KEY (app_id) REFERENCES auth.apps ON DELETE CASCADE;
CREATE INDEX webhook_deliveries_by_address ON auth.webhook_deliveries (lower(data->>'email'))
WHERE user_id IS NULL AND lower(data->>'email') IS NOT NULL;

-- A token of this grant may have been signed a moment ago, for a year.
CREATE FUNCTION auth.on_grant_deleted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.revoke('grant', OLD.id::text, clock_timestamp() + interval '366 days');
  RETURN NULL;
END $$;

CREATE TRIGGER revoke_grant AFTER DELETE ON auth.app_grants FOR EACH ROW EXECUTE FUNCTION auth.on_grant_deleted();

-- Queues a background call to an app; see src/features/apps/outbox.ts.
CREATE FUNCTION auth.call_app(queue_name text, app uuid, job_data jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO auth.app_outbox (queue, app_id, data) VALUES (queue_name, app, job_data);
  PERFORM pg_notify('mana_outbox', '');
END $$;

-- Writes a delivery for each app that subscribes, and returns how many do. An event that holds more
-- of a user than their id is tied to them, so that it is erased with them.
CREATE FUNCTION auth.publish_event(event_type text, event_data jsonb) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
  app uuid;
  delivery uuid;
  receivers integer := 0;
BEGIN
  FOR app IN
    SELECT id FROM auth.apps
    WHERE webhook_url IS NOT NULL AND (webhook_events IS NULL OR event_type = ANY (webhook_events)) FOR KEY SHARE
  LOOP
    INSERT INTO auth.webhook_deliveries (app_id, type, data, created_at, user_id)
    VALUES (app, event_type, event_data, clock_timestamp(), (
      SELECT id FROM auth.users
      WHERE id = event_data->>'userId' AND event_data - '{userId,organizationId,role,type}'::text[] <> '{}'))
    RETURNING id INTO delivery;
    PERFORM auth.call_app('webhook', app, jsonb_build_object('deliveryId', delivery, 'type', event_type));
    receivers := receivers + 1;
  END LOOP;
  RETURN receivers;
END $$;

CREATE FUNCTION auth.user_event_data(u auth.users) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object(
  'userId', u.id, 'email', u.email, 'name', u.name, 'image', u.image, 'emailVerified', u.email_verified,
  'role', u.role, 'accessTier', u.access_tier, 'kind', u.kind, 'locale', u.locale,
  'suspended', u.suspended_at IS NOT NULL);

-- Spares a bulk write the making of events that nobody takes.
CREATE FUNCTION auth.has_webhooks() RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN EXISTS (SELECT FROM auth.apps WHERE webhook_url IS NOT NULL);
END $$;

CREATE FUNCTION auth.announce_user() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  was jsonb;
  told jsonb;
BEGIN
  IF TG_OP = 'DELETE' THEN
    PERFORM auth.publish_event('user.deleted', jsonb_build_object('userId', OLD.id));
    RETURN NULL;
  END IF;
  told := auth.user_event_data(NEW);
  IF TG_OP = 'INSERT' THEN
    PERFORM auth.publish_event('user.created', told);
    RETURN NULL;
  END IF;
  was := auth.user_event_data(OLD);
  IF NEW.email_verified AND NOT OLD.email_verified THEN
    PERFORM auth.publish_event('user.verified', told);
    was := was || '{"emailVerified": true}';
  END IF;
  IF NEW.suspended_at IS NOT NULL AND OLD.suspended_at IS NULL THEN
    PERFORM auth.publish_event('user.suspended', told);
    was := was || '{"suspended": true}';
  END IF;
  IF was <> told THEN
    PERFORM auth.publish_event('user.updated', told);
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER announce_user
AFTER INSERT OR DELETE OR UPDATE OF email, name, image, email_verified, role, access_tier, kind, locale, suspended_at
ON auth.users FOR EACH ROW WHEN (auth.has_webhooks()) EXECUTE FUNCTION auth.announce_user();

-- A space's name is left out: that of a personal space is its user's.
CREATE FUNCTION auth.announce_space() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  space auth.organizations := CASE TG_OP WHEN 'INSERT' THEN NEW ELSE OLD END;
BEGIN
  PERFORM auth.publish_event(
    CASE TG_OP WHEN 'INSERT' THEN 'space.created' ELSE 'space.deleted' END,
    jsonb_strip_nulls(jsonb_build_object(
      'organizationId', space.id, 'type', space.metadata::jsonb->>'type', 'userId', space.personal_user_id)));
  RETURN NULL;
END $$;

CREATE TRIGGER announce_space AFTER INSERT OR DELETE ON auth.organizations
FOR EACH ROW WHEN (auth.has_webhooks()) EXECUTE FUNCTION auth.announce_space();

CREATE FUNCTION auth.announce_member() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  member auth.members := CASE TG_OP WHEN 'INSERT' THEN NEW ELSE OLD END;
BEGIN
  PERFORM auth.publish_event(
    CASE TG_OP WHEN 'INSERT' THEN 'member.added' ELSE 'member.removed' END,
    jsonb_build_object('organizationId', member.organization_id, 'userId', member.user_id, 'role', member.role));
  RETURN NULL;
END $$;

CREATE TRIGGER announce_member AFTER INSERT OR DELETE ON auth.members
FOR EACH ROW WHEN (auth.has_webhooks()) EXECUTE FUNCTION auth.announce_member();

-- What an app was given goes with the app, and with the user's approval of it.
ALTER TABLE auth.oauth_access_tokens
  ADD FOREIGN KEY (app_id) REFERENCES auth.apps ON DELETE CASCADE,
  ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;
ALTER TABLE auth.oauth_refresh_tokens ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;
ALTER TABLE auth.oauth_sign_ins ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;
ALTER TABLE auth.oauth_device_codes
  ADD FOREIGN KEY (app_id) REFERENCES auth.apps ON DELETE CASCADE,
  ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE SET NULL;
ALTER TABLE auth.consents ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;
ALTER TABLE auth.consent_requests ADD FOREIGN KEY (approval_id) REFERENCES auth.app_approvals ON DELETE CASCADE;

-- A consent token lasts as long as an access token.
CREATE FUNCTION auth.on_consent_deleted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.revoke('grant', OLD.id::text, clock_timestamp() + auth.access_token_span());
  RETURN NULL;
END $$;

CREATE TRIGGER revoke_consent AFTER DELETE ON auth.consents FOR EACH ROW EXECUTE FUNCTION auth.on_consent_deleted();

-- Back-channel logout. The row goes with its session, however that ends, and with its approval.
CREATE FUNCTION auth.announce_logout() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.call_app('logout', id, jsonb_build_object('userId', OLD.subject, 'sessionId', OLD.session_id))
  FROM auth.apps WHERE id = OLD.app_id AND backchannel_logout_uri IS NOT NULL;
  RETURN NULL;
END $$;

CREATE TRIGGER announce_logout AFTER DELETE ON auth.oauth_sign_ins FOR EACH ROW EXECUTE FUNCTION auth.announce_logout();

-- Offline access outlives a logout, but not a suspension, nor the reset with which an owner takes an account back.
CREATE FUNCTION auth.end_offline_access(of_user text) RETURNS void LANGUAGE sql
BEGIN ATOMIC
  DELETE FROM auth.oauth_device_codes WHERE user_id = of_user;
  DELETE FROM auth.oauth_refresh_tokens WHERE user_id = of_user;
  DELETE FROM auth.oauth_access_tokens WHERE user_id = of_user;
END;

CREATE FUNCTION auth.on_user_suspended() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.end_offline_access(NEW.id);
  -- Consents stay, under new ids: the tokens of the old ones are void.
  PERFORM auth.revoke('grant', id::text, clock_timestamp() + auth.access_token_span())
  FROM auth.consents WHERE user_id = NEW.id;
  UPDATE auth.consents SET id = gen_random_uuid() WHERE user_id = NEW.id;
  RETURN NULL;
END $$;

CREATE TRIGGER end_app_access AFTER UPDATE OF suspended_at ON auth.users FOR EACH ROW
WHEN (NEW.suspended_at IS NOT NULL) EXECUTE FUNCTION auth.on_user_suspended();

-- On the audit row, which every door writes: a new password hash alone may be a mere rehash.
CREATE FUNCTION auth.on_password_reset() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM auth.end_offline_access(NEW.user_id);
  RETURN NULL;
END $$;

CREATE TRIGGER end_app_access AFTER INSERT ON auth.security_events FOR EACH ROW
WHEN (NEW.event_type = 'PASSWORD_RESET_COMPLETED') EXECUTE FUNCTION auth.on_password_reset();

ALTER TABLE auth.pending_erasures ADD FOREIGN KEY (app_id) REFERENCES auth.apps ON DELETE CASCADE;

-- Audit rows outlive their user, without anything that could lead back to them.
CREATE FUNCTION auth.anonymise_security_event() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.ip_address := NULL;
  NEW.user_agent := NULL;
  NEW.metadata := jsonb_strip_nulls(jsonb_build_object(
    'actor', NEW.metadata->'actor', 'reason', NEW.metadata->'reason', 'method', NEW.metadata->'method'));
  RETURN NEW;
END $$;

-- Deleting a user sets user_id to null.
CREATE TRIGGER anonymise BEFORE UPDATE OF user_id ON auth.security_events FOR EACH ROW
WHEN (NEW.user_id IS NULL AND OLD.user_id IS NOT NULL) EXECUTE FUNCTION auth.anonymise_security_event();

CREATE INDEX security_events_by_actor ON auth.security_events ((metadata->>'actor'))
WHERE metadata->>'actor' IS NOT NULL;

CREATE FUNCTION auth.anonymise_actor() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE auth.security_events SET ip_address = NULL, user_agent = NULL, metadata = metadata || '{"actor": "erased"}'
  WHERE metadata->>'actor' = OLD.id;
  RETURN NULL;
END $$;

CREATE TRIGGER anonymise_actor AFTER DELETE ON auth.users FOR EACH ROW EXECUTE FUNCTION auth.anonymise_actor();
