-- Nearly every space is a personal one, which the console's list leaves out.
CREATE INDEX organizations_shared ON auth.organizations (created_at, id) WHERE personal_user_id IS NULL;
