package io.muster.subscription.stream;

import io.muster.schemas.internal.NewerSchemaException;
import java.time.Instant;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Processes one input topic. A record either takes its whole effect, or none and becomes a dead letter. */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
abstract class InputProcessor<T extends SpecificRecord>
        extends ContextualProcessor<String, Input<T>, String, Outgoing> {
    private static final int MAX_ENDPOINT = 4_096;

    private final TaskStates tasks;
    private final DeadLetters deadLetters;
    private TaskState task;

    InputProcessor(TaskStates tasks, DeadLetters deadLetters) {
        this.tasks = tasks;
        this.deadLetters = deadLetters;
    }

    /** Works out the record's effect. No endpoint or subscription may change until that is run. */
    abstract Runnable prepare(Record<String, T> record, long offset, TaskState task);

    @Override
    public final void init(ProcessorContext<String, Outgoing> context) {
        super.init(context);
        task = tasks.open(context);
    }

    @Override
    public final void process(Record<String, Input<T>> record) {
        if (record.value() == null) {
            return;
        }
        RecordMetadata source = context().recordMetadata().orElseThrow();
        Instant time = Instant.ofEpochMilli(record.timestamp());
        Optional<Runnable> effect;
        try {
            task.transfers().dropAbandoned(time);
            effect = record.value()
                    .read(task.transfers(), time)
                    .map(value -> prepare(record.withValue(value), source.offset(), task));
        } catch (StreamsException | NewerSchemaException e) {
            // The record is not at fault: the store or the transaction failed, or this replica is too old.
            throw e;
        } catch (RuntimeException e) {
            context().forward(deadLetters.letter(record.withValue(record.value().bytes()), source, e, task.now()));
            return;
        }
        effect.ifPresent(Runnable::run);
    }

    @Override
    public final void close() {
        tasks.close(context());
    }

    /** Under another key the record may have come to a task that does not hold the endpoint's state. */
    static void checkKey(Record<String, ?> record, String endpoint) {
        if (!endpoint.equals(record.key())) {
            throw new SerializationException("The record's key is not its endpoint's ID");
        }
        if (endpoint.isEmpty() || endpoint.length() > MAX_ENDPOINT || endpoint.indexOf(0) >= 0) {
            throw new SerializationException("An endpoint's ID has 1 to " + MAX_ENDPOINT + " characters and no NUL");
        }
    }
}
