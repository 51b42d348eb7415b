#pragma once

#include "core/base/result.h"

#include <QDateTime>

#include <functional>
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
    /// Returns the new key. Only its hash is stored.
    Result<QString> add(const QString &name, Scope may,
                        const std::optional<QString> &group = {}) const;
    Result<> remove(const QString &name) const;

private:
    Result<> edit(const std::function<Result<>(QList<WebKey> &)> &change) const;

    QString m_path;
};

} // namespace rackpanel
