package io.muster.agent.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.PaType;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Reports on one side of the endpoint's posture (RFC 5209 section 5.1.1). One thread calls all of its methods. */
public interface PostureCollector extends Closeable {
    /** The type of the messages that it sends and receives. */
    PaType type();

    /** What it volunteers in a connection's first batch, and whenever the agent asks to be assessed again. */
    List<Outgoing> begin();

    /** Takes a validator's message and gives the answers, which are dropped if the message came with the result. */
    List<Outgoing> receive(int validatorId, Bytes body);

    /**
     * Starts to look out for changes. An agent that is assessed only once never calls this.
     *
     * @param wake makes the broker ask for {@link #changes()} soon; any thread may run it
     */
    default void watch(Runnable wake) throws IOException {}

    /** What has come up since it last spoke, which starts a new assessment. Called often, so it must be cheap. */
    default List<Outgoing> changes() {
        return List.of();
    }

    /** The connection is gone, and with it all that was agreed on it. */
    default void disconnected() {}

    /** Lines for the user, shown with each result. */
    default List<String> summary() {
        return List.of();
    }

    @Override
    default void close() throws IOException {}
}
