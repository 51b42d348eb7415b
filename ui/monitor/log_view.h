#pragma once

#include <QAbstractTableModel>
#include <QTimer>
#include <QTreeView>

#include <deque>

namespace rackpanel::ui {

/// The latest rows of a log. Rows arrive in batches, so a flood costs one layout and not thousands.
class LogModel : public QAbstractTableModel
{
    Q_OBJECT

public:
    struct Row
    {
        QStringList cells;
        bool trouble = false;
        bool routine = false;
    };

    LogModel(QStringList headers, int capacity, QObject *parent);

    void append(Row row);
    void clear();
    const Row &row(int index) const { return m_rows.at(index); }

    int rowCount(const QModelIndex &parent = {}) const override;
    int columnCount(const QModelIndex &parent = {}) const override;
    QVariant data(const QModelIndex &index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    void publish();

    QStringList m_headers;
    size_t m_capacity;
    std::deque<Row> m_rows;
    std::deque<Row> m_waiting;
    QTimer m_batch;
};

/// Follows the end of a log unless the user has scrolled away from it.
class LogView : public QTreeView
{
    Q_OBJECT

public:
    /// Each of `samples` is as wide as its column should be.
    LogView(QAbstractItemModel *model, const QString &name, const QStringList &samples);

    /// The unfolded rows as lines of text. `selectionOnly` has no effect if nothing is selected.
    QString text(bool selectionOnly) const;
    void copy() const;

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    bool m_following = true;
};

} // namespace rackpanel::ui
