#pragma once

#include "core/base/shared_task.h"
#include "core/room/draft.h"
#include "core/room/version_keeping.h"
#include "core/storage/disk.h"

#include <QObject>

namespace rackpanel {

class RoomDocument;

/// The one way in which a room's files are written. Edits are made one after another, on other
/// threads. Each is planned, vetted, applied to all its files or none, and kept as a version.
class RoomWriter : public QObject
{
    Q_OBJECT

public:
    struct Edit
    {
        /// Gets a room that has just been read. See planOf().
        std::function<Result<Plan>(const Room &)> planner;
        Requester by;
        /// See RoomDocument::presetsIn().
        QStringList folders;
        bool isDryRun = false;
    };
    using Done = std::function<void(const Result<Saved> &)>;

    explicit RoomWriter(RoomDocument &document);

    /// May refuse a plan, just before it is written.
    std::function<Result<>(const Plan &)> vet = [](const Plan &) { return Result<>(); };

    /// `done` runs once the document has the result, unless that is gone by then. On an error,
    /// nothing has changed.
    void edit(const Edit &edit, const Done &done);
    bool isBusy() const { return !m_edits.isEmpty(); }
    /// Finishes an edit that an earlier holder has left. From then on, each version is kept, also
    /// one that was made by hand.
    void takeOver();
    const QDateTime &takenOverAt() const { return m_takenOverAt; }

signals:
    /// Each writing() is followed by one written(), before the document has the result.
    void writing(const rackpanel::Plan &plan);
    void written(const rackpanel::Plan &plan, bool isApplied);
    void edited(const QList<rackpanel::EditLine> &lines, const rackpanel::Requester &by);
    /// The last edit has ended.
    void idle();
    /// Something that nobody is waiting to hear of.
    void troubled(const QString &text);

private:
    struct Waiting : Edit
    {
        Done done;
        int tries = 0;
    };
    struct Planned
    {
        /// With the document's own presets, whatever the edit's folders.
        Room room;
        Result<Plan> plan;
    };

    void plan();
    void onPlanned(const Planned &planned);
    void onWritten(const Plan &plan, const Applied &result);
    void finish(const Result<Saved> &result);
    void keepByHand(const SharedTask::Done &done);

    RoomDocument &m_document;
    /// The first is under way.
    QList<Waiting> m_edits;
    QDateTime m_takenOverAt;
    SharedTask m_keeping{[this](const SharedTask::Done &done) { keepByHand(done); }};
    std::unique_ptr<DiskQueue> m_planQueue;
    std::unique_ptr<DiskQueue> m_writeQueue;
};

} // namespace rackpanel
