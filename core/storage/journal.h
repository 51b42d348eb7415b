#pragma once

#include "core/base/result.h"

#include <QMap>

namespace rackpanel {

/// The last steps of an edit of several files, each of which is one rename.
///
/// The journal is first written as PATH.new, and then the drafts that it names. Renaming it to PATH
/// makes the edit count. From then on, readers see the edit through the journal, and whoever writes
/// next finishes it. So a kill or a power cut leaves all of an edit, or none.
class Journal
{
public:
    struct Step
    {
        QString path;
        /// The name of the file that takes its place, in its folder. Empty removes the file.
        QString draft;
        /// The digest of what the edit expects to replace.
        QByteArray before;

        QString draftPath() const;
    };

    explicit Journal(QString path, QList<Step> steps = {});
    /// The edit that has been committed and not finished; it has no steps if there is none.
    static Journal pendingFor(const QString &rackFile);
    static QString pathFor(const QString &rackFile) { return rackFile + ".edit"; }

    const QList<Step> &steps() const { return m_steps; }

    // For readers
    /// Null unless the edit touches the file.
    const Step *stepFor(const QString &path) const;
    bool exists(const QString &path) const;
    Result<QByteArray> read(const QString &path) const;

    // For the one writer. An edit of one step needs no file, since its rename is whole.
    Result<> begin() const;
    Result<> commit() const;
    /// Removes the drafts of an edit that has not been committed.
    void abandon() const;
    /// Takes the steps that are left. Returns a sentence for each file that somebody had changed
    /// meanwhile, of which it has kept a copy.
    Result<QStringList> finish() const;
    /// Abandons or finishes what a writer has left behind.
    static Result<QStringList> recover(const QString &path);

private:
    static QList<Step> readSteps(const QString &path);
    bool needsFile() const { return m_steps.size() > 1; }

    QString m_path;
    QList<Step> m_steps;
    QMap<QString, qsizetype> m_places;
};

/// Empty if there is no such file, or it cannot be read.
QByteArray digestOfFile(const QString &path);

} // namespace rackpanel
