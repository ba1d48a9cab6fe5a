import type { Deps } from "../../core/core.ts";
import type { Paging } from "../../core/schemas.ts";
import { notFound } from "../../platform/errors.ts";
import type { FailedJob, JobFilter } from "../../platform/jobs.ts";
import type { Actor } from "../accounts/provisioning.ts";
import { offsetOf, type PageInfo, pageInfo } from "./listing.ts";

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Mail, webhooks and erasures whose last attempt failed. */
export class FailedJobs {
  constructor(private readonly deps: Deps<"db" | "jobs" | "audit">) {}

  async list(filter: JobFilter & Paging): Promise<PageInfo & { jobs: FailedJob[] }> {
    const { jobs, total } = await this.deps.jobs.failed(filter, filter.limit, offsetOf(filter));
    return { jobs, ...pageInfo(filter, jobs.length, total) };
  }

  async retry(actor: Actor, jobId: string): Promise<void> {
    const { db, jobs, audit } = this.deps;
    await db.transaction(async () => {
      const queue = UUID.test(jobId) && (await jobs.retry(jobId));
      if (!queue) throw notFound("failed job");
      await audit.record("JOB_RETRIED", null, actor.visit, { actor: actor.id, jobId, queue });
    });
  }
}
