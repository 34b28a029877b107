package io.muster.gateway.pttls;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.Security;
import org.jboss.logging.Logger;

/**
 * Puts AWS-LC's ciphers and curves under the JDK's TLS. That halves the cost of a handshake on Java 17, and AES no
 * longer waits for the optimizing compiler.
 */
final class NativeCrypto {
    private static final Logger LOG = Logger.getLogger(NativeCrypto.class);

    private NativeCrypto() {}

    /** Where the library cannot be loaded, the JDK's own code stays in use. */
    static void install() {
        Throwable failure = AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError();
        if (failure == null) {
            // After the provider of digests: for short input, a native call costs more than it saves.
            Security.insertProviderAt(AmazonCorrettoCryptoProvider.INSTANCE, 2);
        } else {
            LOG.infof("Encrypting in Java, which is slower: cause=%s", failure);
        }
    }
}
