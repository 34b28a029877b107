package io.muster.core.internal.software;

import io.muster.schemas.RunningKernel;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that the software rules may look at of one endpoint. */
public record Subject(
        String endpoint,
        Map<String, String> labels,
        @Nullable SystemInfo system,
        @Nullable RunningKernel kernel,
        Collection<SoftwareRecord> records) {}
