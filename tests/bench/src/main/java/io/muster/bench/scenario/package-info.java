/** What the benchmark measures. */
@NullMarked
package io.muster.bench.scenario;

import org.jspecify.annotations.NullMarked;
