#pragma once

#include "core/base/shared_task.h"
#include "core/config/rack_config.h"
#include "core/config/rack_path.h"
#include "core/storage/disk.h"

#include <QObject>

namespace rackpanel {

/// A rack file, kept in step with the disk both ways: an edit is saved before it takes effect, and
/// an outside edit is loaded before ours is applied. Only opening blocks on the disk.
///
/// A callback runs once, perhaps before the call returns, unless the document is gone by then.
class RackDocument : public QObject
{
    Q_OBJECT

public:
    enum class IfMissing { Fail, StartEmpty, UseLastGood };
    using Done = SharedTask::Done;

    /// A rack that lives in memory only.
    explicit RackDocument(RackConfig config = {}, Disk &disk = Disk::system());
    /// For a file that cannot be read, its last good version serves, and trouble() says why.
    /// IfMissing::UseLastGood applies only if the file's folder has gone too.
    static Result<std::unique_ptr<RackDocument>>
    open(const RackPath &path, IfMissing ifMissing = IfMissing::Fail, Disk &disk = Disk::system());

    /// Never fails. If the file cannot be read and has no good version, the rack is empty.
    static std::unique_ptr<RackDocument> openAsItIs(const RackPath &path,
                                                    Disk &disk = Disk::system());

    /// With no symlink in it; empty for a rack in memory.
    const QString &path() const { return m_path.file; }
    const RackPath &location() const { return m_path; }
    Disk &disk() const { return m_disk; }
    QStringList presetFolders() const;
    /// The last configuration that could be read.
    const RackConfig &config() const { return m_content.config; }
    /// Why the file on disk cannot be read just now. Until it can, edits are refused.
    const QString &trouble() const { return m_trouble; }

    /// Edits are made one after another. On an error neither the file nor config() has changed.
    /// `change` runs later, so it must own what it uses. It may run more than once. A rack in
    /// memory is edited before this returns.
    void edit(const RackEdit &change, const Done &saved);
    /// Reloads the file if it has changed.
    void refresh(const Done &done = {}) { m_reading.request(done); }
    /// Calls refresh() from now on whenever the file changes.
    void watch();
    /// Overwrites an unreadable file with config(). `done` gets the path of a copy of the old file.
    void replaceUnreadable(const std::function<void(const Result<QString> &)> &done);

signals:
    void changed();
    void troubleChanged();
    /// The symlink by which the rack was opened has a new target. The document keeps its file.
    void repointed();

private:
    struct Content
    {
        RackConfig config;
        /// What the file held; empty if `config` is not from the file.
        std::optional<QByteArray> bytes;
    };
    /// Empty if the file has not changed.
    using Found = Result<std::optional<Content>>;

    struct Edit
    {
        RackEdit change;
        Done saved;
        /// For replaceUnreadable(): the content of the unreadable file.
        std::optional<QByteArray> replaces;
        int tries = 0;
    };

    static Found readContent(const QString &path, const Content &known);
    void takeLastGood();
    void read(const Done &done);
    void takeIn(Found found);
    void enqueue(Edit edit);
    void startEdit();
    void applyEdit();
    void finishEdit(const Result<> &result);

    Disk &m_disk;
    RackPath m_path;
    Content m_content;
    QString m_trouble;
    /// The first is under way.
    QList<Edit> m_edits;
    /// Counts each start and end of a save, so it is odd during one. A read that overlaps a save
    /// may return the older content, and is dropped.
    quint64 m_saveCount = 0;
    SharedTask m_reading{[this](const Done &done) { read(done); }};
    std::unique_ptr<DiskQueue> m_readQueue;
    std::unique_ptr<DiskQueue> m_saveQueue;
};

} // namespace rackpanel
