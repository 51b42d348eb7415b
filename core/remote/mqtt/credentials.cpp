#include "core/remote/mqtt/credentials.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QTemporaryFile>

namespace rackpanel::mqtt {

namespace {

/// UTF-8 with line feeds. Bytes that are no text stay as they are.
QByteArray plainText(const QByteArray &bytes)
{
    const Result<QString> text = decodeText(bytes, {});
    return text ? text->toUtf8() : QByteArray(bytes).replace("\r\n", "\n");
}

} // namespace

Result<Credentials> Credentials::read(const BrokerLogin &login,
                                      const std::optional<QString> &password)
{
    const auto contents = [](const QString &path) {
        return path.isEmpty() ? Result<QByteArray>(QByteArray()) : readFile(path);
    };
    const Result<QByteArray> secret = password ? password->toUtf8() : contents(login.passwordFile);
    const Result<QByteArray> authority = secret ? contents(login.caFile) : secret;
    if (!authority)
        return authority.error();
    Credentials read{(password ? *secret : plainText(*secret)).split('\n').first(), login.caFile};
    if (const QByteArray pem = plainText(*authority); pem != *authority) {
        read.caCopy = std::make_shared<QTemporaryFile>();
        if (!read.caCopy->open() || read.caCopy->write(pem) != pem.size() || !read.caCopy->flush())
            return Error{
                Text::tr("Cannot convert %1: %2.").arg(login.caFile, read.caCopy->errorString())};
        read.caFile = read.caCopy->fileName();
    }
    return read;
}

} // namespace rackpanel::mqtt
