CREATE SCHEMA "error_logs";
--> statement-breakpoint
CREATE TABLE "auth"."users_by_day" (
	"day" date NOT NULL,
	"kind" text NOT NULL,
	"tier" text NOT NULL,
	"count" integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."api_keys" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"name" text NOT NULL,
	"hash" text NOT NULL,
	"key_prefix" text NOT NULL,
	"scopes" text[] NOT NULL,
	"uses" integer DEFAULT 0 NOT NULL,
	"window_ends_at" timestamp (3) with time zone,
	"last_used_at" timestamp (3) with time zone,
	"expires_at" timestamp (3) with time zone,
	"revoked_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "api_keys_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "auth"."app_approvals" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"user_id" text NOT NULL,
	"app_id" uuid NOT NULL,
	"scopes" text[] NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"last_used_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "app_approvals_once" UNIQUE("user_id","app_id")
);
--> statement-breakpoint
CREATE TABLE "auth"."app_grants" (
	"id" uuid PRIMARY KEY NOT NULL,
	"source_app_id" uuid NOT NULL,
	"target_app_id" uuid NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "app_grants_once" UNIQUE("source_app_id","target_app_id"),
	CONSTRAINT "app_grants_two_apps" CHECK (source_app_id <> target_app_id)
);
--> statement-breakpoint
CREATE TABLE "auth"."app_outbox" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "auth"."app_outbox_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"queue" text NOT NULL,
	"app_id" uuid NOT NULL,
	"data" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."apps" (
	"id" uuid PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"description" text,
	"icon" text,
	"callback_url" text,
	"llm_docs_url" text,
	"redirect_uris" text[] DEFAULT '{}' NOT NULL,
	"post_logout_redirect_uris" text[] DEFAULT '{}' NOT NULL,
	"backchannel_logout_uri" text,
	"scopes" text[] DEFAULT '{}' NOT NULL,
	"signing_alg" text DEFAULT 'EdDSA' NOT NULL,
	"first_party" boolean DEFAULT false NOT NULL,
	"public_client" boolean DEFAULT false NOT NULL,
	"webhook_url" text,
	"webhook_events" text[],
	"data_url" text,
	"key_hash" text NOT NULL,
	"previous_key_hash" text,
	"previous_key_expires_at" timestamp (3) with time zone,
	"webhook_secret" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "apps_key_once" UNIQUE("key_hash"),
	CONSTRAINT "apps_previous_key_once" UNIQUE("previous_key_hash")
);
--> statement-breakpoint
CREATE TABLE "auth"."consent_requests" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"user_id" text NOT NULL,
	"app_id" uuid NOT NULL,
	"approval_id" uuid NOT NULL,
	"data_source" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "consent_requests_once" UNIQUE("approval_id","data_source")
);
--> statement-breakpoint
CREATE TABLE "auth"."consents" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"user_id" text NOT NULL,
	"app_id" uuid NOT NULL,
	"approval_id" uuid NOT NULL,
	"data_source" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "consents_once" UNIQUE("approval_id","data_source")
);
--> statement-breakpoint
CREATE TABLE "auth"."departments" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"name" text NOT NULL,
	"key" text NOT NULL,
	CONSTRAINT "departments_name_once" UNIQUE("key")
);
--> statement-breakpoint
CREATE TABLE "auth"."directory_tokens" (
	"hash" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"user_id" text NOT NULL,
	"employee_id" uuid NOT NULL,
	"app_id" uuid NOT NULL,
	"approval_id" uuid NOT NULL,
	"redirect_uri" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."employee_suspensions" (
	"user_id" text PRIMARY KEY NOT NULL,
	"employee_id" uuid NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."employees" (
	"id" uuid PRIMARY KEY NOT NULL,
	"company_email" text NOT NULL,
	"department_id" uuid NOT NULL,
	"is_active" boolean NOT NULL,
	"search_text" text NOT NULL,
	"sort_key" text NOT NULL,
	"first_name" text NOT NULL,
	"middle_name" text,
	"last_name" text NOT NULL,
	"preferred_name" text,
	"name_pronunciation" text,
	"job_title" text NOT NULL,
	"roles" text[] NOT NULL,
	"birthday" date,
	"start_date" date,
	"phone_number" text,
	"email" text,
	"timezone" text,
	"country" text,
	"address_1" text,
	"address_2" text,
	"city" text,
	"state" text,
	"zip_postal_code" text,
	"profile_photo_url" text,
	"emergency_contacts" jsonb NOT NULL,
	CONSTRAINT "employees_address_once" UNIQUE("company_email"),
	CONSTRAINT "employees_address_normal" CHECK (company_email = lower(btrim(company_email)))
);
--> statement-breakpoint
CREATE TABLE "error_logs"."error_groups" (
	"fingerprint" text PRIMARY KEY NOT NULL,
	"resolved_through" bigint,
	"resolved_at" timestamp (3) with time zone,
	"alerted_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "error_logs"."error_logs" (
	"id" uuid PRIMARY KEY NOT NULL,
	"seq" bigint GENERATED ALWAYS AS IDENTITY (sequence name "error_logs"."error_logs_seq_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"fingerprint" text NOT NULL,
	"error_code" text NOT NULL,
	"error_type" text NOT NULL,
	"message" text NOT NULL,
	"stack_trace" text,
	"app_id" text NOT NULL,
	"service_name" text,
	"user_id" text,
	"session_id" text,
	"request_url" text,
	"request_method" text,
	"response_status_code" integer,
	"source_type" text,
	"environment" text,
	"severity" text NOT NULL,
	"request_headers" jsonb,
	"request_body" jsonb,
	"context" jsonb,
	"browser_info" jsonb,
	"device_info" jsonb,
	"trusted" boolean NOT NULL,
	"bytes" integer NOT NULL,
	"occurred_at" timestamp (3) with time zone NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."import_upload_parts" (
	"upload_id" uuid NOT NULL,
	"number" integer NOT NULL,
	"content" "bytea" NOT NULL,
	CONSTRAINT "import_upload_parts_upload_id_number_pk" PRIMARY KEY("upload_id","number")
);
--> statement-breakpoint
CREATE TABLE "auth"."import_uploads" (
	"id" uuid PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"size" integer DEFAULT 0 NOT NULL,
	"key" text NOT NULL,
	"state" text NOT NULL,
	"actor_id" text NOT NULL,
	"options" jsonb NOT NULL,
	"progress" jsonb,
	"outcome" "bytea",
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."oauth_access_tokens" (
	"id" text PRIMARY KEY NOT NULL,
	"token" text NOT NULL,
	"app_id" uuid NOT NULL,
	"approval_id" uuid,
	"authorization_code_id" text,
	"scopes" text[] NOT NULL,
	"revoked" timestamp (3) with time zone,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"user_id" text,
	"session_id" text,
	"refresh_id" text,
	CONSTRAINT "oauth_access_tokens_token_unique" UNIQUE("token")
);
--> statement-breakpoint
CREATE TABLE "auth"."oauth_device_codes" (
	"hash" text PRIMARY KEY NOT NULL,
	"user_code_hash" text NOT NULL,
	"app_id" uuid NOT NULL,
	"scopes" text[] NOT NULL,
	"allowed" boolean,
	"user_id" text,
	"approval_id" uuid,
	"auth_time" timestamp (3) with time zone,
	"polled_at" timestamp (3) with time zone,
	"expires_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "oauth_device_codes_userCodeHash_unique" UNIQUE("user_code_hash")
);
--> statement-breakpoint
CREATE TABLE "auth"."oauth_refresh_tokens" (
	"id" text PRIMARY KEY NOT NULL,
	"token" text NOT NULL,
	"app_id" uuid NOT NULL,
	"approval_id" uuid,
	"authorization_code_id" text,
	"scopes" text[] NOT NULL,
	"revoked" timestamp (3) with time zone,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"user_id" text NOT NULL,
	"session_id" text,
	"auth_time" timestamp (3) with time zone,
	"rotated_at" timestamp (3) with time zone,
	"rotation_replay_response" text,
	"rotation_replay_expires_at" timestamp (3) with time zone,
	CONSTRAINT "oauth_refresh_tokens_token_unique" UNIQUE("token")
);
--> statement-breakpoint
CREATE TABLE "auth"."oauth_sign_ins" (
	"session_id" text NOT NULL,
	"approval_id" uuid NOT NULL,
	"app_id" uuid NOT NULL,
	"subject" text NOT NULL,
	CONSTRAINT "oauth_sign_ins_session_id_approval_id_pk" PRIMARY KEY("session_id","approval_id")
);
--> statement-breakpoint
CREATE TABLE "auth"."passkey_failures" (
	"key" text PRIMARY KEY NOT NULL,
	"count" integer NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."passkeys" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"name" text,
	"credential_id" text NOT NULL,
	"public_key" text NOT NULL,
	"counter" bigint NOT NULL,
	"device_type" text NOT NULL,
	"backed_up" boolean NOT NULL,
	"transports" text,
	"aaguid" text,
	"last_used_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "passkeys_credential" UNIQUE("credential_id")
);
--> statement-breakpoint
CREATE TABLE "auth"."persona_actions" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "auth"."persona_actions_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"persona_id" text NOT NULL,
	"tick_id" text NOT NULL,
	"position" integer NOT NULL,
	"tool_name" text NOT NULL,
	"result" text NOT NULL,
	"input_hash" text,
	"error_message" text,
	"latency_ms" integer,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "persona_actions_once" UNIQUE("persona_id","tick_id","position","tool_name")
);
--> statement-breakpoint
CREATE TABLE "auth"."persona_feedback" (
	"persona_id" text NOT NULL,
	"tick_id" text NOT NULL,
	"module" text NOT NULL,
	"rating" integer NOT NULL,
	"notes" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "persona_feedback_persona_id_tick_id_module_pk" PRIMARY KEY("persona_id","tick_id","module"),
	CONSTRAINT "persona_feedback_rating" CHECK (rating between 1 and 5)
);
--> statement-breakpoint
CREATE TABLE "auth"."personas" (
	"user_id" text PRIMARY KEY NOT NULL,
	"archetype" text NOT NULL,
	"system_prompt" text NOT NULL,
	"module_mix" jsonb NOT NULL,
	"tick_cadence" text NOT NULL,
	"last_active_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."pending_erasures" (
	"id" uuid PRIMARY KEY NOT NULL,
	"app_id" uuid NOT NULL,
	"subject" text NOT NULL,
	"requested_at" timestamp (3) with time zone NOT NULL,
	"queued_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."mailed_codes" (
	"session_id" text PRIMARY KEY NOT NULL,
	"hash" text NOT NULL,
	"tries" integer NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."user_settings" (
	"user_id" text PRIMARY KEY NOT NULL,
	"global_settings" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"app_overrides" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"device_settings" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."provider_flows" (
	"hash" text PRIMARY KEY NOT NULL,
	"provider_id" text NOT NULL,
	"code_verifier" text NOT NULL,
	"nonce" text NOT NULL,
	"session_id" text,
	"return_url" text,
	"new_user_url" text,
	"error_url" text,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."space_credentials" (
	"organization_id" text NOT NULL,
	"provider" text NOT NULL,
	"sealed" text NOT NULL,
	"expires_at" timestamp (3) with time zone,
	"scopes" text[] NOT NULL,
	"provider_account_id" text,
	"metadata" jsonb NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "space_credentials_organization_id_provider_pk" PRIMARY KEY("organization_id","provider")
);
--> statement-breakpoint
CREATE TABLE "auth"."invitations" (
	"id" text PRIMARY KEY NOT NULL,
	"organization_id" text NOT NULL,
	"email" text NOT NULL,
	"role" text NOT NULL,
	"status" text NOT NULL,
	"inviter_id" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."space_module_permissions" (
	"organization_id" text NOT NULL,
	"role" text NOT NULL,
	"module_id" text NOT NULL,
	"can_read" boolean NOT NULL,
	"can_write" boolean NOT NULL,
	"can_admin" boolean NOT NULL,
	CONSTRAINT "space_module_permissions_pk" PRIMARY KEY("organization_id","role","module_id")
);
--> statement-breakpoint
CREATE TABLE "auth"."organization_roles" (
	"id" text PRIMARY KEY NOT NULL,
	"organization_id" text NOT NULL,
	"role" text NOT NULL,
	"permission" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone,
	CONSTRAINT "organization_roles_once" UNIQUE("organization_id","role")
);
--> statement-breakpoint
CREATE TABLE "auth"."authenticators" (
	"user_id" text PRIMARY KEY NOT NULL,
	"secret" text NOT NULL,
	"last_step" integer DEFAULT 0 NOT NULL,
	"failures" integer DEFAULT 0 NOT NULL,
	"locked_until" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "auth"."backup_codes" (
	"user_id" text NOT NULL,
	"hash" text NOT NULL,
	CONSTRAINT "backup_codes_user_id_hash_pk" PRIMARY KEY("user_id","hash")
);
--> statement-breakpoint
CREATE TABLE "auth"."trusted_devices" (
	"user_id" text NOT NULL,
	"hash" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "trusted_devices_user_id_hash_pk" PRIMARY KEY("user_id","hash")
);
--> statement-breakpoint
CREATE TABLE "auth"."two_factor_challenges" (
	"hash" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"method" text NOT NULL,
	"options" jsonb NOT NULL,
	"tries" integer DEFAULT 0 NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."encryption_vault_audit" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "auth"."encryption_vault_audit_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"user_id" text,
	"action" text NOT NULL,
	"status" smallint NOT NULL,
	"error_code" text,
	"mission_id" text,
	"ip_address" text,
	"user_agent" text,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."encryption_vaults" (
	"user_id" text PRIMARY KEY NOT NULL,
	"wrapped_mk" text,
	"wrap_iv" text,
	"kek_id" text,
	"recovery_wrapped_mk" text,
	"recovery_iv" text,
	"recovery_set_at" timestamp (3) with time zone,
	"zero_knowledge" boolean DEFAULT false NOT NULL,
	"format_version" smallint DEFAULT 1 NOT NULL,
	"key_version" integer DEFAULT 1 NOT NULL,
	"key_check_hash" text NOT NULL,
	"retired_keys" jsonb DEFAULT '[]'::jsonb NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "encryption_vaults_has_wrap" CHECK (wrapped_mk is not null or recovery_wrapped_mk is not null),
	CONSTRAINT "encryption_vaults_wrap_iv_pair" CHECK ((wrapped_mk is null) = (wrap_iv is null) and (recovery_wrapped_mk is null) = (recovery_iv is null)),
	CONSTRAINT "encryption_vaults_wrap_names_kek" CHECK (wrapped_mk is null or kek_id is not null),
	CONSTRAINT "encryption_vaults_zk_consistency" CHECK (zero_knowledge = (wrapped_mk is null) and (not zero_knowledge or recovery_wrapped_mk is not null))
);
--> statement-breakpoint
CREATE TABLE "auth"."webhook_attempts" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "auth"."webhook_attempts_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"delivery_id" uuid NOT NULL,
	"response_status" integer,
	"error" text,
	"duration_ms" integer NOT NULL,
	"attempted_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auth"."webhook_deliveries" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"app_id" uuid NOT NULL,
	"type" text NOT NULL,
	"data" jsonb NOT NULL,
	"user_id" text,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "auth"."jwks" ADD COLUMN "needed_until" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "auth"."sessions" ADD COLUMN "active_organization_id" text;--> statement-breakpoint
ALTER TABLE "auth"."users" ADD COLUMN "two_factor_enabled" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "auth"."users" ADD COLUMN "feedback_show_real_name" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "auth"."users" ADD COLUMN "feedback_karma" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "auth"."users" ADD COLUMN "onboarding_completed_at" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "auth"."api_keys" ADD CONSTRAINT "api_keys_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."app_approvals" ADD CONSTRAINT "app_approvals_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."app_approvals" ADD CONSTRAINT "app_approvals_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "auth"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."app_grants" ADD CONSTRAINT "app_grants_source_app_id_apps_id_fk" FOREIGN KEY ("source_app_id") REFERENCES "auth"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."app_grants" ADD CONSTRAINT "app_grants_target_app_id_apps_id_fk" FOREIGN KEY ("target_app_id") REFERENCES "auth"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."consent_requests" ADD CONSTRAINT "consent_requests_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."consents" ADD CONSTRAINT "consents_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."directory_tokens" ADD CONSTRAINT "directory_tokens_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."directory_tokens" ADD CONSTRAINT "directory_tokens_employee_id_employees_id_fk" FOREIGN KEY ("employee_id") REFERENCES "auth"."employees"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."employee_suspensions" ADD CONSTRAINT "employee_suspensions_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."employee_suspensions" ADD CONSTRAINT "employee_suspensions_employee_id_employees_id_fk" FOREIGN KEY ("employee_id") REFERENCES "auth"."employees"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."employees" ADD CONSTRAINT "employees_department_id_departments_id_fk" FOREIGN KEY ("department_id") REFERENCES "auth"."departments"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."import_upload_parts" ADD CONSTRAINT "import_upload_parts_upload_id_import_uploads_id_fk" FOREIGN KEY ("upload_id") REFERENCES "auth"."import_uploads"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_access_tokens" ADD CONSTRAINT "oauth_access_tokens_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_access_tokens" ADD CONSTRAINT "oauth_access_tokens_session_id_sessions_id_fk" FOREIGN KEY ("session_id") REFERENCES "auth"."sessions"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_access_tokens" ADD CONSTRAINT "oauth_access_tokens_refresh_id_oauth_refresh_tokens_id_fk" FOREIGN KEY ("refresh_id") REFERENCES "auth"."oauth_refresh_tokens"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_device_codes" ADD CONSTRAINT "oauth_device_codes_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_refresh_tokens" ADD CONSTRAINT "oauth_refresh_tokens_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_refresh_tokens" ADD CONSTRAINT "oauth_refresh_tokens_session_id_sessions_id_fk" FOREIGN KEY ("session_id") REFERENCES "auth"."sessions"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."oauth_sign_ins" ADD CONSTRAINT "oauth_sign_ins_session_id_sessions_id_fk" FOREIGN KEY ("session_id") REFERENCES "auth"."sessions"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."passkeys" ADD CONSTRAINT "passkeys_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."persona_actions" ADD CONSTRAINT "persona_actions_persona_id_personas_user_id_fk" FOREIGN KEY ("persona_id") REFERENCES "auth"."personas"("user_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."persona_feedback" ADD CONSTRAINT "persona_feedback_persona_id_personas_user_id_fk" FOREIGN KEY ("persona_id") REFERENCES "auth"."personas"("user_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."personas" ADD CONSTRAINT "personas_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."mailed_codes" ADD CONSTRAINT "mailed_codes_session_id_sessions_id_fk" FOREIGN KEY ("session_id") REFERENCES "auth"."sessions"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."user_settings" ADD CONSTRAINT "user_settings_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."provider_flows" ADD CONSTRAINT "provider_flows_session_id_sessions_id_fk" FOREIGN KEY ("session_id") REFERENCES "auth"."sessions"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."space_credentials" ADD CONSTRAINT "space_credentials_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "auth"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."invitations" ADD CONSTRAINT "invitations_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "auth"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."invitations" ADD CONSTRAINT "invitations_inviter_id_users_id_fk" FOREIGN KEY ("inviter_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."space_module_permissions" ADD CONSTRAINT "space_module_permissions_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "auth"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."organization_roles" ADD CONSTRAINT "organization_roles_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "auth"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."authenticators" ADD CONSTRAINT "authenticators_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."backup_codes" ADD CONSTRAINT "backup_codes_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."trusted_devices" ADD CONSTRAINT "trusted_devices_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."two_factor_challenges" ADD CONSTRAINT "two_factor_challenges_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."encryption_vault_audit" ADD CONSTRAINT "encryption_vault_audit_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."encryption_vaults" ADD CONSTRAINT "encryption_vaults_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."encryption_vaults" ADD CONSTRAINT "encryption_vaults_known_kek" FOREIGN KEY ("kek_id") REFERENCES "auth"."keyring_keys"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."webhook_attempts" ADD CONSTRAINT "webhook_attempts_delivery_id_webhook_deliveries_id_fk" FOREIGN KEY ("delivery_id") REFERENCES "auth"."webhook_deliveries"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "auth"."webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "auth"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "api_keys_user_id_index" ON "auth"."api_keys" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "app_approvals_app_id_index" ON "auth"."app_approvals" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "app_grants_target_app_id_index" ON "auth"."app_grants" USING btree ("target_app_id");--> statement-breakpoint
CREATE INDEX "consent_requests_user_id_index" ON "auth"."consent_requests" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "consents_user_id_index" ON "auth"."consents" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "directory_tokens_user_id_index" ON "auth"."directory_tokens" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "directory_tokens_employee_id_index" ON "auth"."directory_tokens" USING btree ("employee_id");--> statement-breakpoint
CREATE INDEX "directory_tokens_approval_id_index" ON "auth"."directory_tokens" USING btree ("approval_id");--> statement-breakpoint
CREATE INDEX "employee_suspensions_employee_id_index" ON "auth"."employee_suspensions" USING btree ("employee_id");--> statement-breakpoint
CREATE INDEX "employees_department_id_index" ON "auth"."employees" USING btree ("department_id");--> statement-breakpoint
CREATE INDEX "error_logs_occurred_at_index" ON "error_logs"."error_logs" USING btree ("occurred_at");--> statement-breakpoint
CREATE INDEX "error_logs_fingerprint_seq_index" ON "error_logs"."error_logs" USING btree ("fingerprint","seq");--> statement-breakpoint
CREATE INDEX "error_logs_trusted_app_id_seq_bytes_index" ON "error_logs"."error_logs" USING btree ("trusted","app_id","seq","bytes");--> statement-breakpoint
CREATE INDEX "error_logs_user_id_index" ON "error_logs"."error_logs" USING btree ("user_id") WHERE user_id is not null;--> statement-breakpoint
CREATE INDEX "oauth_access_tokens_user_id_index" ON "auth"."oauth_access_tokens" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "oauth_access_tokens_session_id_index" ON "auth"."oauth_access_tokens" USING btree ("session_id");--> statement-breakpoint
CREATE INDEX "oauth_access_tokens_approval_id_index" ON "auth"."oauth_access_tokens" USING btree ("approval_id");--> statement-breakpoint
CREATE INDEX "oauth_access_tokens_authorization_code_id_index" ON "auth"."oauth_access_tokens" USING btree ("authorization_code_id");--> statement-breakpoint
CREATE INDEX "oauth_access_tokens_refresh_id_index" ON "auth"."oauth_access_tokens" USING btree ("refresh_id");--> statement-breakpoint
CREATE INDEX "oauth_device_codes_user_id_index" ON "auth"."oauth_device_codes" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "oauth_refresh_tokens_user_id_index" ON "auth"."oauth_refresh_tokens" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "oauth_refresh_tokens_session_id_index" ON "auth"."oauth_refresh_tokens" USING btree ("session_id");--> statement-breakpoint
CREATE INDEX "oauth_refresh_tokens_approval_id_index" ON "auth"."oauth_refresh_tokens" USING btree ("approval_id");--> statement-breakpoint
CREATE INDEX "oauth_refresh_tokens_authorization_code_id_index" ON "auth"."oauth_refresh_tokens" USING btree ("authorization_code_id");--> statement-breakpoint
CREATE INDEX "oauth_sign_ins_approval_id_index" ON "auth"."oauth_sign_ins" USING btree ("approval_id");--> statement-breakpoint
CREATE INDEX "passkeys_user_id_index" ON "auth"."passkeys" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "persona_actions_persona_id_created_at_id_index" ON "auth"."persona_actions" USING btree ("persona_id","created_at","id");--> statement-breakpoint
CREATE INDEX "pending_erasures_app_id_index" ON "auth"."pending_erasures" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "provider_flows_session_id_index" ON "auth"."provider_flows" USING btree ("session_id");--> statement-breakpoint
CREATE INDEX "invitations_organization_id_index" ON "auth"."invitations" USING btree ("organization_id");--> statement-breakpoint
CREATE INDEX "invitations_email_index" ON "auth"."invitations" USING btree ("email");--> statement-breakpoint
CREATE INDEX "invitations_inviter_id_index" ON "auth"."invitations" USING btree ("inviter_id");--> statement-breakpoint
CREATE INDEX "two_factor_challenges_user_id_index" ON "auth"."two_factor_challenges" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "encryption_vault_audit_user_id_id_index" ON "auth"."encryption_vault_audit" USING btree ("user_id","id");--> statement-breakpoint
CREATE INDEX "encryption_vault_audit_created_at_index" ON "auth"."encryption_vault_audit" USING brin ("created_at");--> statement-breakpoint
CREATE INDEX "encryption_vaults_kek_id_index" ON "auth"."encryption_vaults" USING btree ("kek_id");--> statement-breakpoint
CREATE INDEX "webhook_attempts_delivery_id_index" ON "auth"."webhook_attempts" USING btree ("delivery_id");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_app_id_created_at_index" ON "auth"."webhook_deliveries" USING btree ("app_id","created_at");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_user_id_index" ON "auth"."webhook_deliveries" USING btree ("user_id");