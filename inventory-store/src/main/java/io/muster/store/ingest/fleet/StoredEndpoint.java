package io.muster.store.ingest.fleet;

import io.muster.schemas.Result;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Verdict;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that judging an endpoint again takes.
 *
 * @param system null when it has reported no inventory
 * @param records null when it has reported no inventory, or when the reader was told to leave software out
 * @param verdicts the latest of each validator, by the validator's name
 */
public record StoredEndpoint(
        String id,
        Result result,
        Map<String, String> labels,
        @Nullable SystemInfo system,
        @Nullable RunningKernel kernel,
        @Nullable List<SoftwareRecord> records,
        Map<String, Verdict> verdicts,
        Liveness liveness) {}
