/** Serves the console's files and signs browsers in. The console itself is a client of the REST API. */
@NullMarked
package io.muster.store.support.console;

import org.jspecify.annotations.NullMarked;
