/** From the topics to the tables. */
@NullMarked
package io.muster.store.ingest;

import org.jspecify.annotations.NullMarked;
