/** Endpoints that exist only in memory and speak the real protocols, for newcomers, benchmarks and drills. */
@NullMarked
package io.muster.cli.simulation;

import org.jspecify.annotations.NullMarked;
