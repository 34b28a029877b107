/** The machine that is assessed: its text files, its identity and changes to its file system. */
@NullMarked
package io.muster.agent.host;

import org.jspecify.annotations.NullMarked;
