#pragma once

#include "core/base/clock.h"
#include "core/base/shared_task.h"
#include "core/storage/disk.h"
#include "core/storage/file_edits.h"

#include <QJsonObject>

namespace rackpanel {

/// A JSON file in which a holder keeps what the next one must know.
///
/// Each save is made twice. PATH.new is written at once and not synced, which is enough if the
/// program is killed. PATH is synced, which may take seconds and is enough for a power cut.
class StateFile
{
public:
    /// Builds the content on another thread, from copies.
    using Content = std::function<QJsonObject()>;

    /// With an empty path, nothing is kept. The file gets the permissions of `model`, if given.
    StateFile(QString path, Disk &disk, Clock &clock, QString model = {});
    /// Waits until the last content is on the disk.
    ~StateFile();
    Q_DISABLE_COPY_MOVE(StateFile)

    const QString &path() const { return m_path; }
    /// std::nullopt if there is no file; an empty object if it cannot be read. Blocks on the disk.
    static std::optional<QJsonObject> read(const QString &path);
    /// What it takes for read() to give `content`, as part of a larger edit. Blocks on the disk.
    static QList<FileEdit> editsFor(const QString &path, const QJsonObject &content);
    /// A save that fails is tried again later.
    void save(Content content, const SharedTask::Done &synced = {},
              const SharedTask::Done &written = {});
    /// The two halves of save().
    void saveDraft(Content content, const SharedTask::Done &written = {});
    void syncDraft(const SharedTask::Done &synced) { m_syncing.request(synced); }

private:
    QString draftPath() const;
    void write(const SharedTask::Done &done);
    void sync(const SharedTask::Done &done);

    QString m_path;
    QString m_model;
    Content m_content;
    bool m_hasFailed = false;
    SharedTask m_writing{[this](const SharedTask::Done &done) { write(done); }};
    SharedTask m_syncing{[this](const SharedTask::Done &done) { sync(done); }};
    std::unique_ptr<Timer> m_retry;
    std::unique_ptr<DiskQueue> m_writeQueue;
    std::unique_ptr<DiskQueue> m_syncQueue;
};

} // namespace rackpanel
