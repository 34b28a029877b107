/** Which endpoints are connected, as the gateways report it. */
@NullMarked
package io.muster.store.ingest.presence;

import org.jspecify.annotations.NullMarked;
