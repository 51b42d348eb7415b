#pragma once

#include <QByteArray>
#include <QCryptographicHash>

namespace rackpanel {

/// A file's bytes in memory. They are compressed, since a room keeps those of all its presets.
class FileImage
{
public:
    /// Stands for no file.
    FileImage() = default;
    explicit FileImage(const QByteArray &bytes)
        : m_packed(qCompress(bytes, 1)), m_digest(digestOf(bytes))
    {
        // qCompress() leaves room for the whole file.
        m_packed.squeeze();
    }

    /// From what packed() and digest() have given.
    FileImage(QByteArray packed, QByteArray digest)
        : m_packed(std::move(packed)), m_digest(std::move(digest))
    {
    }

    static QByteArray digestOf(const QByteArray &bytes)
    {
        return QCryptographicHash::hash(bytes, QCryptographicHash::Sha1).toHex();
    }

    bool isNull() const { return m_digest.isEmpty(); }
    QByteArray bytes() const { return isNull() ? QByteArray() : qUncompress(m_packed); }
    const QByteArray &packed() const { return m_packed; }
    /// In hexadecimal.
    const QByteArray &digest() const { return m_digest; }
    bool operator==(const FileImage &other) const { return m_digest == other.m_digest; }

private:
    QByteArray m_packed;
    QByteArray m_digest;
};

} // namespace rackpanel
