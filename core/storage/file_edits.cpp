#include "core/storage/file_edits.h"

#include "core/base/text.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {
namespace {

/// Names the new files, and leaves one edit for a file that several links lead to.
QList<FileEdit> resolved(const QList<FileEdit> &edits)
{
    QList<FileEdit> all;
    QSet<QString> targets;
    for (FileEdit edit : edits) {
        if (edit.isNew()) {
            const QString folder = edit.path;
            const QString name = std::exchange(edit.newName, {});
            edit.path = unusedPath(folder, name);
            for (int count = 2; targets.contains(withoutLinks(edit.path)); ++count)
                edit.path = unusedPath(folder, num(count) + ' ' + name);
        }
        const QString target = edit.after.isNull() ? edit.path : withoutLinks(edit.path);
        if (!targets.contains(target))
            all << edit;
        targets << target;
    }
    return all;
}

bool isAsPlanned(const FileEdit &edit)
{
    return digestOfFile(edit.path) == edit.before;
}

Result<> writeStep(const FileEdit &edit, const Journal::Step &step)
{
    const QString folder = QFileInfo(edit.path).path();
    if (edit.after.isNull())
        return QFileInfo(folder).isWritable()
                   ? Result<>()
                   : Error{Text::tr("Cannot delete %1: its folder is read-only.").arg(edit.path)};
    if (!makeFolder(folder))
        return Error{
            Text::tr("Cannot make the folder %1. Check that you may write there.").arg(folder)};
    return writeDraftOf(edit.path, step.draftPath(), edit.after.bytes(),
                        edit.isSecret ? Readers::Owner : Readers::AsBefore);
}

Result<QString> keepCopy(const FileEdit &edit)
{
    const QFileInfo copy(edit.copyTo);
    const Result<QByteArray> bytes = readFile(edit.path);
    return bytes ? writeNewFile(copy.path(), copy.fileName(), *bytes) : bytes.error();
}

/// Moving also works on a full disk, and for a file that cannot be read.
Result<std::optional<Committed>> moveAway(const FileEdit &edit)
{
    const QFileInfo copy(edit.copyTo);
    makeFolder(copy.path());
    const Result<QString> moved = moveInto(edit.path, copy.path(), copy.fileName());
    if (!moved)
        return moved.error();
    return std::optional(Committed{edit.path, *moved});
}

/// Writes all that must be on the disk before the edit counts. `copies` gets one for each edit.
Result<> prepare(const Journal &journal, const QList<FileEdit> &edits, QStringList &copies)
{
    // The journal of a new room lies in a folder that is not there yet.
    makeFolder(QFileInfo(edits.first().path).path());
    if (Result<> begun = journal.begin(); !begun)
        return begun;
    for (qsizetype index = 0; const FileEdit &edit : edits) {
        if (Result<> written = writeStep(edit, journal.steps()[index++]); !written)
            return written;
        const Result<QString> copy = edit.copyTo.isEmpty() ? QString() : keepCopy(edit);
        if (!copy)
            return copy.error();
        copies << *copy;
    }
    return {};
}

} // namespace

Result<std::optional<Committed>> commitFiles(const QString &journalPath, QList<FileEdit> edits)
{
    const Result<QStringList> earlier = Journal::recover(journalPath);
    if (!earlier)
        return earlier.error();
    if (edits.isEmpty())
        return std::optional(Committed{.troubles = *earlier});
    edits = resolved(edits);
    if (!std::ranges::all_of(edits, isAsPlanned))
        return std::optional<Committed>();
    if (const FileEdit &first = edits.first();
        edits.size() == 1 && first.after.isNull() && !QFileInfo(first.path).isSymLink())
        return moveAway(first);

    QList<Journal::Step> steps;
    for (const FileEdit &edit : std::as_const(edits))
        steps.append({edit.path, edit.after.isNull() ? QString() : newDraftName(), edit.before});
    const Journal journal(journalPath, steps);
    QStringList copies;
    Result<> done = prepare(journal, edits, copies);
    // Look again, since the syncs may have taken seconds.
    const bool isCurrent = done && std::ranges::all_of(edits, isAsPlanned);
    if (isCurrent)
        done = journal.commit();
    const Result<QStringList> finished = isCurrent && done ? journal.finish() : done.error();
    if (!finished && !QFileInfo::exists(journalPath)) {
        journal.abandon();
        copies.removeAll(QString());
        for (const QString &copy : std::as_const(copies))
            QFile::remove(copy);
        return done && !isCurrent ? Result<std::optional<Committed>>() : finished.error();
    }

    Committed committed{edits.first().path, copies.first(),
                        *earlier + (finished ? *finished : QStringList{finished.error().text})};
    // A preset is found by the name inside its file, so no harm is done if this step is lost.
    if (const QString &name = edits.first().newName; finished && !name.isEmpty()) {
        if (const Result<QString> moved =
                moveInto(committed.file, QFileInfo(committed.file).path(), name))
            committed.file = *moved;
    }
    return std::optional(committed);
}

} // namespace rackpanel
