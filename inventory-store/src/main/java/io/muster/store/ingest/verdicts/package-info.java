/** Every verdict for a while, and each validator's latest for good. */
@NullMarked
package io.muster.store.ingest.verdicts;

import org.jspecify.annotations.NullMarked;
