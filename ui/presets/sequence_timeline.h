#pragma once

#include "core/model/change.h"

#include <QWidget>

namespace rackpanel::ui {

/// What a sequence does to each relay and output, from left to right. Long waits are drawn
/// shortened, so the scale is not even.
class SequenceTimeline : public QWidget
{
    Q_OBJECT

public:
    SequenceTimeline();

    /// Each of the editor's steps, as the steps that it comes to with all that it recalls.
    void setSteps(const QList<QList<Sequence::Step>> &steps, const RackConfig &rack);
    /// Emphasises one of the editor's steps; -1 for none.
    void setCurrentStep(int step);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    /// A step's stretch of the line, in units of m_length.
    struct Span
    {
        int editorStep = 0;
        double from = 0;
        double to = 0;
        /// When it begins, if every awaited device answers at once.
        std::chrono::milliseconds time{};
        std::chrono::milliseconds wait{};
        QString label;
    };

    /// A state that an output or relay has from some place on.
    struct Phase
    {
        double from = 0;
        bool isOn = false;
        QString text;
    };

    struct Row
    {
        QString name;
        bool isRelay = false;
        QList<Phase> phases;
    };

    void addChange(Row &row, const Change &change, const Span &span,
                   const DeviceConfig &device) const;
    double placeOf(std::chrono::milliseconds time) const;
    int xOf(double place) const;
    int nameWidth() const;
    int rowHeight() const;
    void paintRow(QPainter &painter, const Row &row, int top) const;

    QList<Span> m_spans;
    QList<Row> m_rows;
    double m_length = 1;
    int m_current = -1;
};

} // namespace rackpanel::ui
