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
    PERFORM auth.call_app('webhook', app, jsonb_build_object('deliveryId', delivery));
    receivers := receivers + 1;
  END LOOP;
  RETURN receivers;
END $$;

CREATE FUNCTION auth.user_event_data(u auth.users) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object(
  'userId', u.id, 'email', u.email, 'name', u.name, 'image', u.image, 'emailVerified', u.email_verified,
  'role', u.role, 'accessTier', u.access_tier, 'kind', u.kind, 'locale', u.locale,
  'suspended', u.suspended_at IS NOT NULL);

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
ON auth.users FOR EACH ROW EXECUTE FUNCTION auth.announce_user();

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
FOR EACH ROW EXECUTE FUNCTION auth.announce_space();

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
FOR EACH ROW EXECUTE FUNCTION auth.announce_member();
