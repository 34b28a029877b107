package io.muster.subscription.stream;

import io.muster.schemas.InventoryReport;
import org.apache.kafka.streams.processor.api.Record;

/** Turns a report into the changes to its endpoint's software. */
final class ReportProcessor extends InputProcessor<InventoryReport> {
    ReportProcessor(TaskStates tasks, DeadLetters deadLetters) {
        super(tasks, deadLetters);
    }

    @Override
    Runnable prepare(Record<String, InventoryReport> record, long offset, TaskState task) {
        checkKey(record, record.value().getEndpoint());
        EndpointUpdate update = EndpointUpdate.of(record.value(), task.endpoints());
        return () -> task.apply(
                update, record.key(), record.timestamp(), subscription -> offset >= subscription.getReportsFrom());
    }
}
