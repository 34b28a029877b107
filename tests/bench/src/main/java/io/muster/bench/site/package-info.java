/** Muster and its peers, started as processes on loopback. */
@NullMarked
package io.muster.bench.site;

import org.jspecify.annotations.NullMarked;
