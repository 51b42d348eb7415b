#pragma once

#include <QHeaderView>

namespace rackpanel::ui {

class CrosspointGrid;

/// The inputs' numbers and labels. Labels that are too wide for their column are slanted.
class InputHeader : public QHeaderView
{
    Q_OBJECT

public:
    explicit InputHeader(CrosspointGrid &grid);

    /// Takes the height that the labels need at this column width.
    void fit(int columnWidth);
    QSize sizeHint() const override { return {0, m_height}; }

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QFont labelFont() const;

    CrosspointGrid &m_grid;
    int m_height = 0;
    bool m_slanted = false;
};

/// Each output's number, label, source and padlock.
class OutputHeader : public QHeaderView
{
    Q_OBJECT

public:
    explicit OutputHeader(CrosspointGrid &grid);

    /// The width at which no label is shortened.
    int idealWidth() const;
    QRect padlockRect(int row) const;
    QSize sizeHint() const override { return {minimumWidth(), 0}; }

protected:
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
