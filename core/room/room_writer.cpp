#include "core/room/room_writer.h"

#include "core/room/room_document.h"
#include "core/storage/journal.h"

namespace rackpanel {
namespace {

constexpr qsizetype maxWaitingEdits = 64;
constexpr int maxTries = 5;

} // namespace

RoomWriter::RoomWriter(RoomDocument &document)
    : m_document(document),
      m_planQueue(document.disk().createQueue(Disk::Use::Read)),
      m_writeQueue(document.disk().createQueue(Disk::Use::Sync))
{
}

void RoomWriter::takeOver()
{
    if (m_document.path().isEmpty())
        return;
    m_takenOverAt = QDateTime::currentDateTime();
    m_writeQueue->run(std::bind_front(Journal::recover, m_document.room().journalPath()),
                      [this](const Result<QStringList> &rescues) {
                          for (const QString &text :
                               rescues ? *rescues : QStringList{rescues.error().text})
                              emit troubled(text);
                      });
    const auto keep = [this] { m_keeping.request(); };
    connect(&m_document, &RoomDocument::changed, this, keep);
    connect(&m_document.presets(), &PresetCache::changed, this, keep);
    keep();
}

void RoomWriter::keepByHand(const SharedTask::Done &done)
{
    m_writeQueue->run(std::bind_front(keepEditsByHand, m_document.room()),
                      [this, done](const QList<EditLine> &lines) {
                          emit edited(lines, editorByHand());
                          done({});
                      });
}

void RoomWriter::edit(const Edit &edit, const Done &done)
{
    if (m_edits.size() >= maxWaitingEdits) {
        done(Error{tr("Too many edits are waiting for the disk. Nothing was changed.")});
        return;
    }
    m_edits.append({edit, done});
    if (m_edits.size() == 1)
        plan();
}

void RoomWriter::plan()
{
    const Waiting &edit = m_edits.first();
    const auto work = [known = m_document.room(), planner = edit.planner,
                       presets = m_document.presetsIn(edit.folders).index()]() -> Planned {
        const Room room = reread(known);
        Room seen = room;
        if (presets.folders() != room.presets.folders())
            seen.presets = withLastGood(presets);
        return {room, planner(seen)};
    };
    m_planQueue->run(work, std::bind_front(&RoomWriter::onPlanned, this));
}

void RoomWriter::onPlanned(const Planned &planned)
{
    const Result<> allowed = planned.plan ? vet(*planned.plan) : planned.plan.error();
    if (!allowed || m_edits.first().isDryRun) {
        finish(allowed ? Result<Saved>({*planned.plan}) : allowed.error());
        return;
    }
    const Plan &plan = *planned.plan;
    emit writing(plan);
    m_document.freeze(planned.room, plan);
    const Requester &by = m_edits.first().by;
    // A version is read long after "this window" has closed.
    m_writeQueue->run(std::bind_front(applyPlan, planned.room, plan,
                                      by.window != 0 ? tr("a window") : by.toText()),
                      std::bind_front(&RoomWriter::onWritten, this, plan));
}

void RoomWriter::onWritten(const Plan &plan, const Applied &result)
{
    const std::optional<Committed> committed = result.committed ? *result.committed : std::nullopt;
    emit edited(result.byHand, editorByHand());
    emit written(plan, committed.has_value());
    m_document.thaw(result.room, plan);
    if (committed) {
        emit edited(plan.files.isEmpty() ? QList<EditLine>() : plan.lines, m_edits.first().by);
        for (const QString &text : committed->troubles)
            emit troubled(text);
        finish(Saved{plan, true, committed->file, committed->copy});
    } else if (!result.committed) {
        finish(result.committed.error());
    } else if (++m_edits.first().tries < maxTries) {
        this->plan();
    } else {
        finish(Error{tr("Others keep editing the room's files. Try again.")});
    }
}

void RoomWriter::finish(const Result<Saved> &result)
{
    const Done done = m_edits.takeFirst().done;
    const bool hasMore = !m_edits.isEmpty();
    // An edit by hand may have been overlooked meanwhile.
    m_document.refresh();
    if (m_document.presets().index().isScanned())
        m_document.presets().refresh();
    done(result);
    if (hasMore)
        plan();
    else if (!isBusy())
        emit idle();
}

} // namespace rackpanel
