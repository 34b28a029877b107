package io.muster.store.control.subscriptions;

import io.muster.core.internal.subscription.EventFilter;
import io.muster.core.internal.subscription.InvalidFieldException;
import io.muster.core.internal.subscription.WebhookTargets;
import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import io.muster.store.support.http.Parameters;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The body that creates a subscription. */
public record SubscriptionRequest(
        @Schema(required = true, pattern = NAME_FORM) @Nullable
        String name,

        @Schema(
                enumeration = {"json", "avro"},
                defaultValue = "json")
        @Nullable
        String format,

        @Schema(
                enumeration = {"now", "current"},
                defaultValue = "now")
        @Nullable
        String start,

        @Nullable Filter filter,
        @Nullable Target webhook) {
    private static final String NAME_FORM = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$";
    private static final Pattern NAME = Pattern.compile(NAME_FORM);

    /** An event must pass each list that is given. Endpoints and software are globs. */
    @Schema(name = "SubscriptionFilter")
    public record Filter(
            @Nullable List<String> types,
            @Nullable List<String> endpoints,
            @Nullable List<String> software) {}

    @Schema(name = "WebhookTarget")
    public record Target(@Schema(required = true) @Nullable String url) {}

    static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** The first revision of what was asked for, or a 400 that names the field. */
    Subscription read(String id, WebhookTargets targets) {
        if (name == null || !isName(name)) {
            throw Problem.badField(
                    "name",
                    "must be 1 to 100 letters, digits, dots, dashes and underscores, and start with a letter or digit");
        }
        boolean avro = "avro".equals(Parameters.oneOf("format", format, List.of("json", "avro")));
        Filter lists = Objects.requireNonNullElse(filter, new Filter(null, null, null));
        Subscription.Builder subscription = Subscription.newBuilder()
                .setId(id)
                .setRevision(1)
                .setName(name)
                .setTopic(Topics.subscriber(name).name())
                .setFormat(avro ? EventFormat.AVRO : EventFormat.JSON)
                .setWithState("current".equals(Parameters.oneOf("start", start, List.of("now", "current"))))
                .setTypes(Objects.requireNonNullElse(lists.types(), List.of()))
                .setEndpoints(Objects.requireNonNullElse(lists.endpoints(), List.of()))
                .setSoftware(Objects.requireNonNullElse(lists.software(), List.of()));
        if (webhook != null && avro) {
            throw Problem.badField("format", "a webhook takes json only");
        }
        try {
            EventFilter.of(subscription.getTypes(), subscription.getEndpoints(), subscription.getSoftware());
            if (webhook != null) {
                subscription.setWebhookUrl(targets.check(Objects.requireNonNullElse(webhook.url(), ""))
                        .toString());
            }
        } catch (InvalidFieldException e) {
            throw Problem.badField(e.field(), e.complaint());
        }
        return subscription.build();
    }
}
