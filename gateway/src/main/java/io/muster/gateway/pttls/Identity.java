package io.muster.gateway.pttls;

import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.internal.Credential;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.naming.NamingException;
import javax.naming.directory.Attribute;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import org.jspecify.annotations.Nullable;

/** Who a connection says it is, and its proof: a password's hash, or null for a trusted certificate. */
record Identity(String endpoint, @Nullable String passwordHash) {
    private static final int MAX_NAME_BYTES = 255;

    static Optional<Identity> ofPassword(String name, String password) {
        return Optional.of(new Identity(name, Secrets.hash(password))).filter(Identity::hasValidName);
    }

    /** The name is the subject's common name. Empty unless there is exactly one. */
    static Optional<Identity> ofCertificate(X509Certificate certificate) {
        List<Object> names = new ArrayList<>();
        try {
            for (Rdn part : new LdapName(certificate.getSubjectX500Principal().getName()).getRdns()) {
                Attribute common = part.toAttributes().get("CN");
                for (int i = 0; common != null && i < common.size(); i++) {
                    names.add(common.get(i));
                }
            }
        } catch (NamingException e) {
            return Optional.empty();
        }
        return names.size() == 1 && names.get(0) instanceof String name
                ? Optional.of(new Identity(name, null)).filter(Identity::hasValidName)
                : Optional.empty();
    }

    /** A certificate needs no enrollment, but falls with a revoked one. */
    boolean standsUnder(Optional<Credential> credential) {
        if (credential.filter(Credential::getRevoked).isPresent()) {
            return false;
        }
        return passwordHash == null
                || (credential.isPresent()
                        && MessageDigest.isEqual(
                                passwordHash.getBytes(StandardCharsets.UTF_8),
                                credential.get().getPasswordHash().getBytes(StandardCharsets.UTF_8)));
    }

    @Override
    public String toString() {
        return endpoint;
    }

    /** Only a name that could be enrolled, and so revoked. Those under soh: are for statements that were relayed. */
    private boolean hasValidName() {
        return !endpoint.isEmpty()
                && endpoint.equals(endpoint.strip())
                && endpoint.getBytes(StandardCharsets.UTF_8).length <= MAX_NAME_BYTES
                && endpoint.chars().noneMatch(c -> c == '/' || Character.isISOControl(c))
                && !endpoint.regionMatches(true, 0, "soh:", 0, 4);
    }
}
