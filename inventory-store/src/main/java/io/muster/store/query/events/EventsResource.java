package io.muster.store.query.events;

import io.muster.core.internal.subscription.EventFilter;
import io.muster.core.internal.subscription.InvalidFieldException;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.store.support.http.Parameters;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Tag(name = "Subscriptions")
public class EventsResource {
    private static final Logger LOG = Logger.getLogger(EventsResource.class);
    private static final int MAX_TAIL = 100;

    private final KafkaClients kafka;
    private final Semaphore streams;
    private volatile boolean stopping;

    EventsResource(
            KafkaClients kafka,
            @ConfigProperty(name = "muster.store.max-event-streams", defaultValue = "100") int maxStreams) {
        this.kafka = kafka;
        this.streams = new Semaphore(maxStreams);
    }

    @GET
    @Path("/events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "Changes as they happen, as server-sent events")
    @APIResponse(
            responseCode = "200",
            description = "Each unnamed event is a CloudEvent. The named ones are `gap`, `ready` and `position`.",
            content = @Content(schema = @Schema(type = SchemaType.STRING)))
    public void events(
            @QueryParam("type") List<String> types,
            @QueryParam("endpoint") @Parameter(description = "Globs.") List<String> endpoints,
            @QueryParam("software") @Parameter(description = "Globs.") List<String> software,
            @QueryParam("tail") @Parameter(description = "Start with up to this many recent events.") @Nullable
                    String tail,
            @HeaderParam(HttpHeaders.LAST_EVENT_ID_HEADER) @Nullable String idHeader,
            @QueryParam("lastEventId") @Parameter(description = "For a client that cannot set the header.") @Nullable
                    String idParameter,
            @Context SseEventSink sink,
            @Context Sse sse) {
        EventFilter filter = filter(types, endpoints, software);
        int latest = Parameters.integer("tail", tail, 0, MAX_TAIL, 0);
        String id = Parameters.given(Parameters.given(idHeader) == null ? idParameter : idHeader);
        Position resume = id == null ? null : Position.parse(id);
        if (!streams.tryAcquire()) {
            throw new Problem(503, "Too many event streams are open. Close one, or use a subscription.");
        }
        ChangeReader reader = null;
        try {
            reader = new ChangeReader(kafka, filter);
            start(new EventStream(reader, sink, sse, resume, latest), reader, sink);
        } catch (RuntimeException e) {
            streams.release();
            if (reader != null) {
                reader.close();
            }
            throw e instanceof KafkaException ? new UnavailableException("Kafka failed: " + e.getMessage(), e) : e;
        }
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    private void start(EventStream stream, ChangeReader reader, SseEventSink sink) {
        Runnable serve = () -> {
            try (sink;
                    reader) {
                stream.run(() -> !stopping);
            } catch (CompletionException | IllegalStateException e) {
                LOG.debugf("An event stream's client has left: cause=%s", e.getMessage());
            } catch (KafkaException e) {
                LOG.warnf("An event stream was cut off: cause=%s", e.getMessage());
            } finally {
                streams.release();
            }
        };
        Thread thread = new Thread(serve, "muster-event-stream");
        thread.setDaemon(true);
        thread.start();
    }

    private static EventFilter filter(List<String> types, List<String> endpoints, List<String> software) {
        try {
            return EventFilter.of(types, endpoints, software);
        } catch (InvalidFieldException e) {
            // "filter.types[0]" is the parameter "type" here.
            throw Problem.badField(e.field().replaceAll("^filter\\.|s?(\\[\\d+])?$", ""), e.complaint());
        }
    }
}
