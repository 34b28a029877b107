package io.muster.bench.scenario;

import io.muster.bench.site.Workspace;
import java.time.Duration;

/**
 * The size of a benchmark.
 *
 * @param run the length of each timed run
 * @param warmUp the untimed load before a server's first run
 * @param apart whether the five services and the broker get a process each
 */
public record Plan(Workspace workspace, Duration run, Duration warmUp, int endpoints, boolean apart) {}
