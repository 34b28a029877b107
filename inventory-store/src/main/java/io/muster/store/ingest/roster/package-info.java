/** Which endpoints the store knows, and which it must not learn of again. */
@NullMarked
package io.muster.store.ingest.roster;

import org.jspecify.annotations.NullMarked;
