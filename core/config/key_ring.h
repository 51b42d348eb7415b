#pragma once

#include "core/base/result.h"

#include <QDateTime>

#include <optional>

namespace rackpanel {

/// Each scope includes those before it.
enum class Scope { View, Recall, Operate };
QString keyword(Scope scope);
Result<Scope> parseScope(const QString &word);

struct WebKey
{
    QString name;
    Scope may = Scope::View;
    /// SHA-256, in hex. Keys are long and random, so a slow hash would add nothing.
    QByteArray hash;
    QDateTime made;
    /// Unless this is empty, the key sees and uses only the presets of this group.
    QString group;

    /// "recall", or "recall (Lectern)"
    QString scopeText() const;
    bool operator==(const WebKey &) const = default;
};

/// A rack's web keys. They are kept apart from the rack file, which gets mailed around.
class KeyRing
{
public:
    static constexpr qsizetype maxKeys = 500;
    static constexpr qsizetype longestName = 60;

    /// `rackPath` has no symlink in it.
    explicit KeyRing(const QString &rackPath);

    const QString &path() const { return m_path; }
    static QByteArray hashOf(const QByteArray &key);

    Result<QList<WebKey>> read() const;

    /// A new secret. Only its hash is ever stored.
    static QString newKey();

private:
    QString m_path;
};

/// No bytes stand for no file.
Result<QList<WebKey>> parseKeys(const QByteArray &bytes, const QString &file);
QByteArray toBytes(const QList<WebKey> &keys);
Result<> addKeyTo(QList<WebKey> &keys, const QString &key, const QString &name, Scope may,
                  const std::optional<QString> &group = {});
Result<> removeKeyFrom(QList<WebKey> &keys, const QString &name);

} // namespace rackpanel
