#pragma once

#include "core/config/mqtt_config.h"

#include <memory>
#include <optional>

class QTemporaryFile;

namespace rackpanel::mqtt {

/// What a login's files hold, whichever encoding and line ends an editor gave them.
struct Credentials
{
    QByteArray password;
    /// A file that OpenSSL can read, or empty for the system's authorities.
    QString caFile;
    /// Keeps `caFile` in existence, if that is a converted copy.
    std::shared_ptr<QTemporaryFile> caCopy;

    /// Blocks on the disk. `password` overrides the login's password file.
    static Result<Credentials> read(const BrokerLogin &login,
                                    const std::optional<QString> &password);
};

} // namespace rackpanel::mqtt
