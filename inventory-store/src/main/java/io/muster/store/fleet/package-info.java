/** The whole fleet: read for judging, and summed up. */
@NullMarked
package io.muster.store.fleet;

import org.jspecify.annotations.NullMarked;
