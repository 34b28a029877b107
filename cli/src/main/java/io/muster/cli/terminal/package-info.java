/** What reaches the operator: text made safe for a terminal, tables, progress and exit codes. */
@NullMarked
package io.muster.cli.terminal;

import org.jspecify.annotations.NullMarked;
