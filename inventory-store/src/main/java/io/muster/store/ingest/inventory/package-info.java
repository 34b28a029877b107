/** Each endpoint's software, now and in the past. */
@NullMarked
package io.muster.store.ingest.inventory;

import org.jspecify.annotations.NullMarked;
