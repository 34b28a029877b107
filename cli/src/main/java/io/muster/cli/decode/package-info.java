/** Explains protocol messages field by field. */
@NullMarked
package io.muster.cli.decode;

import org.jspecify.annotations.NullMarked;
