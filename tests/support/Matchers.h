#pragma once

#include <support/Studies.h>

#include <gtest/gtest.h>

#define EXPECT_MENTIONS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, std::string(text))
/// The statement throws an Error whose message contains `part`.
#define EXPECT_REFUSED(statement, part) EXPECT_MENTIONS(DiffQuant::Testing::errorOf([&] { static_cast<void>(statement); }), part)
