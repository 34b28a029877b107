package io.muster.gateway.relay;

import io.muster.schemas.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** The validators as a transport sees them. No call blocks. */
public interface Validators {
    /**
     * Publishes the request that is made from a header. The future always completes normally and by the deadline, on
     * a thread that must not be blocked.
     *
     * @param size roughly the request's length in bytes: a large one gets more time
     */
    <T extends SpecificRecord> CompletableFuture<RelayResult> ask(
            Topic<T> topic, String endpoint, long size, Function<RequestHeader, T> request);

    /** True while requests are close to being refused. A transport that can stop reading should. */
    boolean saturated();
}
