/** Serves the change events as server-sent events. */
@NullMarked
package io.muster.store.events;

import org.jspecify.annotations.NullMarked;
