#pragma once

#include "core/files/rack_config.h"
#include "core/files/rack_path.h"

#include <QObject>

#include <functional>
#include <memory>

namespace rackpanel {

/// A rack file, kept in step with the disk both ways: an edit is saved before it counts, and an
/// edit made outside is taken in before ours is applied.
class RackDocument : public QObject
{
    Q_OBJECT

public:
    enum class IfMissing { Fail, StartEmpty };

    /// A rack that lives in memory only.
    explicit RackDocument(RackConfig config = {}) : m_config(std::move(config)) {}
    static Result<std::unique_ptr<RackDocument>> open(const RackPath &path,
                                                      IfMissing ifMissing = IfMissing::Fail);

    /// With no symlink in it; empty for a rack in memory.
    const QString &path() const { return m_path.file; }
    const RackPath &location() const { return m_path; }
    QStringList presetFolders() const;
    const RackConfig &config() const { return m_config; }
    /// Why the file on disk cannot be read just now. Until it can, edits are refused.
    const QString &trouble() const { return m_trouble; }

    /// On an error neither the file nor config() has changed.
    Result<> edit(const RackEdit &change);
    Result<> editDevice(const QString &id, const std::function<void(DeviceConfig &)> &change);
    /// Takes in what is on disk, if that has changed.
    void refresh();
    /// Calls refresh() from now on whenever the file changes.
    void watch();
    /// Puts config() in place of an unreadable file, which is kept. Returns where.
    Result<QString> replaceUnreadable();

signals:
    void changed();
    void troubleChanged();
    /// The name by which it was opened leads elsewhere now. The document stays with its file.
    void repointed();

private:
    Result<> store(const RackConfig &config);
    Result<> load();

    RackPath m_path;
    RackConfig m_config;
    /// What config() was read from.
    std::optional<QByteArray> m_bytes;
    QString m_trouble;
};

} // namespace rackpanel
