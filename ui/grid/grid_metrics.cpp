#include "ui/grid/grid_metrics.h"

#include <QApplication>
#include <QStyle>

namespace rackpanel::ui {

bool isLargeMatrix(const Model &model)
{
    return model.inputs > 12 || model.outputs > 12;
}

GridMetrics::GridMetrics(const Model &model, QSize room, Density density, const QFontMetrics &font)
{
    constexpr int touchTarget = 40;
    const int columns = model.inputs + (model.hasOff() ? 1 : 0);
    const int allRows = model.outputs > 1 ? 1 : 0;
    const bool isTouch = density == Density::Touch;
    if (!isLargeMatrix(model) && density == Density::Compact) {
        inputHeaderHeight = 3 * font.height();
        // What the columns can spare goes to the outputs' sources.
        const int spare = room.width() - columns * 5 * font.height() / 2;
        outputHeaderWidth = std::clamp(
            std::max(spare, room.width() * (columns > 9 ? 20 : 27) / 100), 6 * font.height(), 300);
        columnWidth =
            std::clamp((room.width() - outputHeaderWidth) / columns, 1, 4 * font.height());
        allRowHeight = rowHeight = font.height() + 8;
        const int frame = inputHeaderHeight + allRows * allRowHeight;
        // With two lines, the source stands under the output's label.
        if (const int tall = 2 * font.height(); frame + model.outputs * tall <= room.height())
            rowHeight = std::max(rowHeight, tall);
        height = frame + model.outputs * rowHeight;
        return;
    }
    if (!isLargeMatrix(model)) {
        constexpr int widestColumn = 110;
        // More inputs make narrower columns.
        inputHeaderHeight = (model.inputs > 8 ? 4 : 3) * font.height();
        outputHeaderWidth = std::clamp(room.width() * (columns > 9 ? 20 : 25) / 100, 124, 260);
        columnWidth = std::clamp((room.width() - outputHeaderWidth) / columns, 1, widestColumn);
        const int lowest = std::max(isTouch ? 48 : 37, 2 * font.height() + 6);
        const int share =
            (room.height() - inputHeaderHeight + 4 * allRows) / (model.outputs + allRows);
        rowHeight = std::clamp(share, lowest, 2 * lowest);
        allRowHeight = rowHeight - 4;
        height = inputHeaderHeight + model.outputs * rowHeight + allRows * allRowHeight;
        return;
    }
    const int scrollBar = QApplication::style()->pixelMetric(QStyle::PM_ScrollBarExtent);
    const int rows = model.outputs + allRows;
    inputHeaderHeight = 7 * font.height();
    outputHeaderWidth = std::clamp(room.width() * 26 / 100, 170, 320);
    // The scroll bars' room is always kept, so that nothing moves when one appears.
    const int narrowest = isTouch ? touchTarget : font.horizontalAdvance("00") + 10;
    columnWidth = std::clamp((room.width() - outputHeaderWidth - scrollBar) / columns, narrowest,
                             std::max(narrowest, 64));
    const int lowest = isTouch ? touchTarget : font.height() + 5;
    allRowHeight = rowHeight = std::clamp((room.height() - inputHeaderHeight - scrollBar) / rows,
                                          lowest, std::max(lowest, 32));
    constexpr int fewestRows = 3;
    height = inputHeaderHeight + scrollBar
             + std::clamp(room.height() - inputHeaderHeight - scrollBar,
                          std::min(rows, fewestRows) * rowHeight, rows * rowHeight);
}

} // namespace rackpanel::ui
