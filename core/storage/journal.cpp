#include "core/storage/journal.h"

#include "core/base/text.h"
#include "core/platform/file_system.h"
#include "core/storage/file_image.h"
#include "core/storage/storage.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace rackpanel {
namespace {

constexpr QLatin1String uncommitted(".new");

/// Under a name that is not taken for a preset's.
Result<QString> rescue(const QString &path)
{
    const QFileInfo file(path);
    const QString copy = unusedPath(file.path(), file.completeBaseName(), ".replaced");
    if (QFile original(path); !original.copy(copy))
        return Error{Text::tr("Cannot keep a copy of %1: %2.").arg(path, original.errorString())};
    return Text::tr("An edit by hand was replaced, since it met another edit of %1. It is kept as "
                    "%2.")
        .arg(path, copy);
}

} // namespace

QByteArray digestOfFile(const QString &path)
{
    const Result<QByteArray> bytes = readFile(path);
    return bytes ? FileImage::digestOf(*bytes) : QByteArray();
}

QString Journal::Step::draftPath() const
{
    return QFileInfo(withoutLinks(path)).dir().filePath(draft);
}

Journal::Journal(QString path, QList<Step> steps)
    : m_path(std::move(path)), m_steps(std::move(steps))
{
    for (qsizetype place = 0; place < m_steps.size(); ++place)
        m_places[m_steps[place].path] = place;
}

Journal Journal::pendingFor(const QString &rackFile)
{
    return Journal(pathFor(rackFile),
                   rackFile.isEmpty() ? QList<Step>() : readSteps(pathFor(rackFile)));
}

QList<Journal::Step> Journal::readSteps(const QString &path)
{
    const QDir folder = QFileInfo(path).dir();
    QList<Step> steps;
    for (const QJsonValue json : readJsonFile(path).array()) {
        const Step step{QDir::cleanPath(folder.filePath(json["path"].toString())),
                        json["draft"].toString(), json["before"].toString().toLatin1()};
        // A journal in a folder from elsewhere must not move any other file.
        if (step.draft.isEmpty() || isDraftName(step.draft))
            steps << step;
    }
    return steps;
}

const Journal::Step *Journal::stepFor(const QString &path) const
{
    return m_places.contains(path) ? &m_steps[m_places[path]] : nullptr;
}

bool Journal::exists(const QString &path) const
{
    const Step *step = stepFor(path);
    return step ? !step->draft.isEmpty() : QFileInfo::exists(path);
}

Result<QByteArray> Journal::read(const QString &path) const
{
    const Step *step = stepFor(path);
    const Result<QByteArray> draft = step ? readFile(step->draftPath()) : Error{};
    return draft ? draft : readFile(path);
}

Result<> Journal::begin() const
{
    // The paths are relative, so that a copy of the folder does not finish the edit of the first.
    const QDir folder = QFileInfo(m_path).dir();
    QJsonArray json;
    for (const Step &step : m_steps)
        json.append(QJsonObject{{"path", folder.relativeFilePath(step.path)},
                                {"draft", step.draft},
                                {"before", QString(step.before)}});
    return needsFile() ? writeDraftOf(m_path, m_path + uncommitted, QJsonDocument(json).toJson(),
                                      Readers::AsBefore)
                       : Result<>();
}

Result<> Journal::commit() const
{
    if (!needsFile())
        return {};
    QSet<QString> folders;
    for (const Step &step : m_steps)
        folders << QFileInfo(withoutLinks(step.path)).path();
    for (const QString &folder : std::as_const(folders))
        syncFolder(folder);
    if (const Result<> renamed = replaceFile(m_path + uncommitted, m_path); !renamed)
        return Error{Text::tr("Cannot write %1: %2. Nothing was changed.")
                         .arg(m_path, renamed.error().text)};
    syncFolder(QFileInfo(m_path).path());
    return {};
}

void Journal::abandon() const
{
    for (const Step &step : m_steps) {
        if (!step.draft.isEmpty())
            QFile::remove(step.draftPath());
    }
    QFile::remove(m_path + uncommitted);
}

Result<QStringList> Journal::finish() const
{
    QStringList rescues;
    QSet<QString> folders;
    for (const Step &step : m_steps) {
        const bool removes = step.draft.isEmpty();
        const QString target = removes ? step.path : withoutLinks(step.path);
        const QByteArray found = digestOfFile(step.path);
        // A file that is not the one to be removed has been written since, and stays.
        if (removes ? !found.isEmpty() && found != step.before
                    : !QFileInfo::exists(step.draftPath()))
            continue;
        if (!removes && !found.isEmpty() && found != step.before) {
            const Result<QString> rescued = rescue(target);
            if (!rescued)
                return rescued.error();
            rescues << *rescued;
        }
        QFile old(target);
        if (const Result<> done = !removes ? replaceFile(step.draftPath(), target)
                                  : old.remove() || !old.exists() ? Result<>()
                                                                  : Error{old.errorString()};
            !done)
            return Error{Text::tr("Cannot write %1: %2.").arg(step.path, done.error().text)};
        folders << QFileInfo(target).path();
    }
    // Until the renames are on the disk, the journal must be there to repeat them.
    if (std::ranges::all_of(std::as_const(folders), syncFolder))
        QFile::remove(m_path);
    return rescues;
}

Result<QStringList> Journal::recover(const QString &path)
{
    if (QFileInfo::exists(path + uncommitted))
        Journal(path, readSteps(path + uncommitted)).abandon();
    return Journal(path, readSteps(path)).finish();
}

} // namespace rackpanel
