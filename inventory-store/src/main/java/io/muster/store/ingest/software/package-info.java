/** Each piece of software once, and who has it. */
@NullMarked
package io.muster.store.ingest.software;

import org.jspecify.annotations.NullMarked;
