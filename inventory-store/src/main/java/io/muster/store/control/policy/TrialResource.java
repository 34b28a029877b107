package io.muster.store.control.policy;

import io.muster.core.internal.policy.Policy;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.Result;
import io.muster.store.control.advisories.Advisories;
import io.muster.store.control.validators.Prediction;
import io.muster.store.control.validators.StoredJudge;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.FleetReader;
import io.muster.store.ingest.fleet.StoredEndpoint;
import io.muster.store.ingest.verdicts.FindingView;
import io.muster.store.support.audit.ChangesNothing;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Results;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Tries a policy without putting it in force. */
@Path("/api/v1/policy")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Policy")
public class TrialResource {
    /** A policy is valid. Warnings name what is allowed but probably not meant. */
    public record Check(int rules, List<String> warnings) {}

    /** An endpoint whose result would change, with what it would then be told. */
    public record ResultChange(String endpoint, String from, String to, List<FindingView> findings) {}

    /**
     * The effect on the whole fleet.
     *
     * @param blocked how many are compliant and would not be
     * @param admitted how many are not compliant and would be
     */
    public record Effect(long endpoints, long changed, long blocked, long admitted) {}

    /** A page of changes. Only the first has the summary and the warnings. */
    public record DryRunPage(
            List<ResultChange> items,
            @Nullable String next,
            @Nullable Effect summary,
            List<String> warnings) {}

    private final FleetReader fleet;
    private final Advisories advisories;
    private final DraftWarnings warnings;

    TrialResource(FleetReader fleet, Advisories advisories, DraftWarnings warnings) {
        this.fleet = fleet;
        this.advisories = advisories;
        this.warnings = warnings;
    }

    @POST
    @Path("/check")
    @ChangesNothing
    @Operation(summary = "Check a policy for mistakes")
    @RequestBody(
            description = PolicyResource.BODY,
            content = @Content(mediaType = PolicyResource.YAML, schema = @Schema(type = SchemaType.STRING)))
    @APIResponse(responseCode = "200", description = "It is valid.")
    @APIResponse(responseCode = "400", description = PolicyResource.MISTAKES)
    public Check checkPolicy(InputStream body) throws IOException {
        Policy policy = Draft.of(body).policy();
        return new Check(policy.software().size(), warnings.of(policy));
    }

    @POST
    @Path("/dry-run")
    @ChangesNothing
    @Operation(summary = "The endpoints whose result a policy would change, and why")
    @RequestBody(
            description = PolicyResource.BODY,
            content = @Content(mediaType = PolicyResource.YAML, schema = @Schema(type = SchemaType.STRING)))
    @APIResponse(responseCode = "200", description = "In the order of their IDs.")
    @APIResponse(responseCode = "400", description = PolicyResource.MISTAKES)
    public DryRunPage dryRun(@BeanParam Paging paging, InputStream body) throws IOException {
        Policy policy = Draft.of(body).policy();
        StoredJudge judge = new StoredJudge(Validators.ALL, policy, advisories.index(), Instant.now());
        String after = paging.after();
        Tally tally = new Tally(paging.limit() + 1);
        try (Stream<StoredEndpoint> endpoints = fleet.after(Objects.requireNonNullElse(after, ""))) {
            endpoints
                    .takeWhile(endpoint -> after == null || !tally.isFull())
                    .forEach(endpoint -> tally.add(endpoint, judge.judge(endpoint)));
        }
        Page<ResultChange> page = paging.page(tally.listed, ResultChange::endpoint);
        return after == null
                ? new DryRunPage(page.items(), page.next(), tally.effect(), warnings.of(policy))
                : new DryRunPage(page.items(), page.next(), null, List.of());
    }

    /** Counts every change and keeps the first few. */
    private static final class Tally {
        private final int wanted;
        private final List<ResultChange> listed = new ArrayList<>();
        private long endpoints;
        private long changed;
        private long blocked;
        private long admitted;

        Tally(int wanted) {
            this.wanted = wanted;
        }

        void add(StoredEndpoint endpoint, Prediction predicted) {
            endpoints++;
            if (predicted.result() == endpoint.result()) {
                return;
            }
            changed++;
            blocked += endpoint.result() == Result.COMPLIANT ? 1 : 0;
            admitted += predicted.result() == Result.COMPLIANT ? 1 : 0;
            if (!isFull()) {
                listed.add(new ResultChange(
                        endpoint.id(),
                        Results.name(endpoint.result()),
                        Results.name(predicted.result()),
                        predicted.findings().stream().map(FindingView::of).toList()));
            }
        }

        boolean isFull() {
            return listed.size() >= wanted;
        }

        Effect effect() {
            return new Effect(endpoints, changed, blocked, admitted);
        }
    }
}
