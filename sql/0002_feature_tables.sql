ALTER TABLE "auth"."jwks" ADD COLUMN "needed_until" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "auth"."sessions" ADD COLUMN "active_organization_id" text;--> statement-breakpoint
ALTER TABLE "auth"."users" ADD COLUMN "two_factor_enabled" boolean DEFAULT false NOT NULL;