#pragma once

#include <QHeaderView>

namespace rackpanel::ui {

class CrosspointGrid;

/// The inputs' numbers, labels and signals.
class InputHeader : public QHeaderView
{
    Q_OBJECT

public:
    explicit InputHeader(CrosspointGrid &grid);

    QSize sizeHint() const override { return {0, minimumHeight()}; }

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QFont labelFont() const;
    /// Whether a word of some label is wider than its column.
    bool isCramped() const;
    /// If `isStaggered`, labels alternate between two lines, and so each has two columns' width.
    void paintColumn(QPainter &painter, int column, bool isStaggered) const;

    CrosspointGrid &m_grid;
};

/// The corner between the two headers, with the captions "Outputs" and "Inputs".
class GridCorner : public QWidget
{
public:
    explicit GridCorner(QWidget *grid) : QWidget(grid) {}

    /// Shows a route while it is being typed.
    void setTyped(const QString &text);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QString m_typed;
};

/// Each output's number, label, source and padlock.
class OutputHeader : public QHeaderView
{
    Q_OBJECT

public:
    explicit OutputHeader(CrosspointGrid &grid);

    QRect padlockRect(int row) const;
    QSize sizeHint() const override { return {minimumWidth(), 0}; }

protected:
    void paintEvent(QPaintEvent *event) override;
    void paintSection(QPainter *painter, const QRect &rect, int row) const override;
    void mousePressEvent(QMouseEvent *event) override;
    void mouseReleaseEvent(QMouseEvent *event) override;
    void mouseDoubleClickEvent(QMouseEvent *event) override;

private:
    /// The output whose padlock is there, or 0.
    int padlockAt(QPoint position) const;

    int m_pressedPadlock = 0;
    CrosspointGrid &m_grid;
};

} // namespace rackpanel::ui
