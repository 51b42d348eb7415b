#pragma once

#include "core/model/log_entry.h"

#include <QAbstractItemModel>
#include <QHash>

namespace rackpanel::ui {

/// Log entries, oldest first. All that one recall, undo or redo did is one row, with a child for
/// each entry.
class ActivityModel : public QAbstractItemModel
{
    Q_OBJECT

public:
    using QAbstractItemModel::QAbstractItemModel;

    void reset(const QList<LogEntry> &entries);
    void append(const LogEntry &entry);
    const LogEntry &entry(const QModelIndex &index) const;
    /// The entry that was logged for a top row. A request that has not ended has none.
    std::optional<LogEntry> logged(int row) const;

    QModelIndex index(int row, int column, const QModelIndex &parent = {}) const override;
    QModelIndex parent(const QModelIndex &child) const override;
    int rowCount(const QModelIndex &parent = {}) const override;
    int columnCount(const QModelIndex & = {}) const override { return 3; }
    QVariant data(const QModelIndex &index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Row
    {
        LogEntry heading;
        QList<LogEntry> parts;
        bool isSequence = false;
        std::optional<LogEntry> end;
    };

    /// The row that `entry` continues, or -1.
    int openRowFor(const LogEntry &entry) const;
    void store(const LogEntry &entry, int row);

    QList<Row> m_rows;
    /// The rows of requests that have not ended, by their requester.
    QHash<QString, int> m_open;
};

} // namespace rackpanel::ui
